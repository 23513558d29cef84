import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { formatRow, LIMITS, listFiles, type InputError } from '@kindling/io';
import { planCsv, readCsvHeader } from '@kindling/io/csv';
import { batchesIn, fileWith, folderWith, latin1, rowsIn, scratch, utf16le } from './helpers.ts';

const size = fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 80 }));
const textOf = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));

test('what formatRow writes is read back, with its line numbers, at every split size', (t) => {
  const cell = textOf(['a', 'é', ' ', '"', ',', ';', '\n', '\r\n', '\r'], 5);
  const tables = fc.array(fc.record({ id: fc.nat().map(String), b: cell, c: cell }));
  const style = fc.tuple(fc.constantFrom(',', ';', '\t', '|'), fc.constantFrom('\n', '\r\n', '\r'));
  const property = fc.property(tables, style, size, size, (rows, [delimiter, end], maxBytes, chunkBytes) => {
    fc.pre(rows.every(({ b, c }) => !b.startsWith('\r') && !c.startsWith('\r')));
    const lines = [['id', 'b', 'c'], ...rows.map(Object.values)].map((cells) => formatRow(cells, delimiter));
    const batches = Array.from(batchesIn(fileWith(lines.join(end)), { maxBytes, chunkBytes }), (batch) => ({
      rows: batch.rows,
      lineNumbers: batch.rows.map((_, index) => batch.lineNumberOf(index)),
    }));
    t.deepEqual(
      batches.flatMap((batch) => batch.rows),
      rows.map((row) => ({ ...row })),
    );
    t.deepEqual(
      batches.flatMap((batch) => batch.lineNumbers),
      rows.map(
        (_, index) =>
          lines
            .slice(0, index + 1)
            .join(end)
            .split(/\r\n?|\n/).length + 1,
      ),
    );
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

function outcome(path: string, options: Parameters<typeof rowsIn>[1]) {
  const skipped: (number | undefined)[] = [];
  return { rows: rowsIn(path, { ...options, onBadLine: (error) => skipped.push(error.lineNumber) }), skipped };
}

test('broken quotes give the same rows and the same bad lines at every split size', (t) => {
  const junk = textOf(['a', 'a', '"', '"', '|', '|', '\n', '\r\n', ' '], 60);
  const property = fc.property(
    junk,
    fc.constantFrom(',', '\t'),
    size,
    size,
    (junk, delimiter, maxBytes, chunkBytes) => {
      const path = fileWith(`x|y\n1|2\n${junk}`.replaceAll('|', delimiter));
      t.deepEqual(outcome(path, { delimiter, maxBytes, chunkBytes }), outcome(path, { delimiter }));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test('a large file splits between rows, whatever quotes the planner hurries over', (t) => {
  const run = (row: string) => row.repeat(300_000 / row.length);
  const padding = 'x'.repeat(200);
  const kinds = [`1,${padding}\n`, `2,"${padding}, ""b"""\n`, `3,"${padding}\n4,"\n`, `5" tall,"\n${padding}"\n`];
  const path = fileWith(`a,b\n${kinds.map((row) => run(row).repeat(2)).join('')}6,"${run(kinds[0]).repeat(3)}"\n7,end`);
  const whole = JSON.stringify(rowsIn(path));
  for (const maxBytes of [555_555, 777_777, 1_400_000]) t.true(JSON.stringify(rowsIn(path, { maxBytes })) === whole);
});

const clean = [
  { id: '1', name: 'Café', x: '2' },
  { id: '2', name: 'b', x: '' },
];
const variants: Record<string, string | Buffer> = {
  semicolons: 'id;name;x\n1;Café;2\n2;b;',
  tabs: 'id\tname\tx\n1\tCafé\t2\n2\tb\t\n',
  'a sep= line': 'sep=|\r\nid|name|x\r\n1|Café|2\r\n2|b|\r\n',
  'a mark before a quote': '\ufeff"id","name","x"\n"1","Cafe\u0301","2"\n"2","b",""\n',
  padding: ' id , "name" ,\tx\n1,  Café ,2 \n2, "b", \n',
  'empty rows': '\n,,\nid,name,x\n\n1,Café,2\n,,\n  \n2,b,\n"","",""\n',
  'a delimiter after each row': 'id,name,x,\n1,Café,2,\n2,b,,\n',
  'a delimiter after each row but the header': 'id, name, x\n1, Café, 2,\n2, b, ,\n',
  'UTF-16': utf16le('\ufeffid\tname\tx\r\n1\tCafé\t2\r\n2\tb\t\r\n'),
  'Windows-1252': latin1('id;name;x\r\n1;Café;2\r\n2;b;\r\n'),
  gzip: gzipSync('id,name,x\n1,Café,2\n2,b,\n'),
};
for (const [name, content] of Object.entries(variants)) {
  test(`the same rows with ${name}`, (t) => {
    for (const maxBytes of [1, 9, 1000]) t.deepEqual(rowsIn(fileWith(content), { maxBytes }), clean);
  });
}

test('titles above the header are skipped with a notice', (t) => {
  for (const title of ['Cafés', 'Cafés;;', 'Cafés, by name, 2024', '# made; by; a; program', '"Best" cafés']) {
    const path = fileWith(`${title}\n\nid;name;x\n1;Café;2\n2;b;\n`);
    const notices: string[] = [];
    t.deepEqual(rowsIn(path, { maxBytes: 1, notice: (message) => notices.push(message) }), clean, title);
    t.deepEqual(notices, [`${path}, line 1: skipped as a title: ${title}`]);
  }
});

test('decimal commas do not pass for delimiters', (t) => {
  const path = fileWith('x;y\n1,5;2,5\n3,5;4,5\n');
  t.deepEqual(readCsvHeader(listFiles(path, scratch)), { header: ['x', 'y'], delimiter: ';', decimalComma: true });
  t.false(readCsvHeader(listFiles(fileWith('x,y\n1,2\n'), scratch)).decimalComma);
  t.throws(() => rowsIn(fileWith('x\n1,5\n2,5\n')), { message: /line 2: the row has 2 cells, but the header has 1/ });
});

test('a table of one column stays one, though a cell holds a delimiter', (t) => {
  t.deepEqual(
    rowsIn(fileWith('note\nfine\nhot; cold\n""\nlast\n')).map((row) => row.note),
    ['fine', 'hot; cold', '', 'last'],
  );
  t.throws(() => rowsIn(fileWith('note\nfine\nhot, cold\nlast\n')), { message: /line 3: the row has 2 cells/ });
});

test('a draw between delimiters, and a header of numbers, get a notice', (t) => {
  const notices: string[] = [];
  const notice = (message: string) => notices.push(message);
  rowsIn(fileWith('a,b;c\n1,2;3\n'), { notice });
  rowsIn(fileWith('1,2\n3,4\n'), { notice });
  t.regex(notices.join('\n'), /split at ";", though "," would fit too.*\n.*holds only numbers/);
});

test('repeated, missing and special names all keep their cells', (t) => {
  const [row] = rowsIn(fileWith(',a,a,a_2,__proto__,constructor\n0,1,2,3,4,5\n'));
  t.is(JSON.stringify(row), '{"_c0":"0","a":"1","a_3":"2","a_2":"3","__proto__":"4","constructor":"5"}');
  t.is(Object.getPrototypeOf(row), Object.prototype);
});

test('malformed rows are refused with their line', (t) => {
  const refusals: [string, RegExp][] = [
    ['a,b\n"x\ny",2\n3\n', /line 4: the row has 1 cell, but the header has 2\n {2}3$/],
    ['a,b\n1,2,3\n4,5,6\n', /line 2: the row has 3 cells/],
    ['a,b\n1,2\n3,"open\n5,6\n', /line 3: a quote is not closed.*\n {2}3,"open$/],
    ['a,b\n1,"open\n3,"x"\n', /line 2: a quote is not closed at the end of its cell/],
    ['a,"b\n1,2\n', /line 1: a quote is not closed/],
    ['a,b\0\n1,2\n', /line 1: the line holds a zero byte/],
  ];
  for (const [text, message] of refusals) {
    for (const maxBytes of [1, 1000])
      t.throws(() => rowsIn(fileWith(text), { maxBytes }), { name: 'InputError', message });
  }
});

test('skipping an unclosed quote loses only its line', (t) => {
  t.deepEqual(outcome(fileWith('a,b\n1,"open\n2,x\n'), {}), { rows: [{ a: '2', b: 'x' }], skipped: [2] });
});

test('limits are named', (t) => {
  const endless = fileWith(`a,b\n1,"${`${'x'.repeat(999)}\n`.repeat(LIMITS.quotedCellBytes / 990)}`);
  t.throws(() => rowsIn(endless, { chunkBytes: 2 ** 22 }), {
    message: /line 2: a quote is not closed within the limit/,
  });
  t.throws(() => rowsIn(fileWith('a,'.repeat(LIMITS.columns + 5))), { message: /over the limit of 100000 columns/ });
});

test('stray quotes in a tab-separated file are text', (t) => {
  const names = ['"Best" flat', '"Open', 'plain', 'screen 40"', '"Never closed'];
  const path = fileWith(`id\tname\n0\t"two\nlines"\n${names.map((name) => `1\t${name}\n`).join('')}`);
  for (const maxBytes of [1, 1000])
    t.deepEqual(
      rowsIn(path, { maxBytes }).map((row) => row.name),
      ['two\nlines', ...names],
    );
});

test('columns are chosen by loose name, and a missing one is named', (t) => {
  const path = fileWith('Listing ID,name,x\n1,a,2\n');
  t.deepEqual(rowsIn(path, { columns: ['x', 'listing_id'] }), [{ x: '2', listing_id: '1' }]);
  t.throws(() => rowsIn(path, { columns: ['y'] }), {
    message: `${path} has no column "y". Its columns are: Listing ID, name, x.`,
  });
});

test('each file of a folder has its own header', (t) => {
  const folder = folderWith({ '0.csv': '', '1.csv': 'a,b\n1,2\n', '2.csv': 'B;A\n4;3\n', '3.csv': 'a,b\n' });
  t.deepEqual(rowsIn(folder), [
    { a: '1', b: '2' },
    { a: '3', b: '4' },
  ]);
  t.throws(() => rowsIn(folderWith({ '1.csv': 'a,b\n', '2.csv': 'a,b,c\n' })), {
    message: /2\.csv has other columns than/,
  });
  t.like(planCsv(listFiles(join(folder, '0.csv'), scratch), 2), { header: [], partitions: [[], []] });
});

test('a job can reject a row of its own accord', (t) => {
  const path = fileWith('a,b\n"x\ny",1\nz,oops\n');
  const [batch] = batchesIn(path);
  t.throws(() => batch.reject(1, 'b is no number'), { message: `${path}, line 4: b is no number\n  z,oops` });
  const skipped: InputError[] = [];
  for (const lenient of batchesIn(path, { onBadLine: (error) => skipped.push(error) })) lenient.reject(0, 'no');
  t.like(skipped, [{ lineNumber: 2 }]);
});
