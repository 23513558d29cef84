import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import { BadLine, Block, Context } from 'kindling';
import { readOutput, tempFolder } from '../support/command.ts';

const sc = new Context();
test.after.always(() => sc.stop());

test('a path may be a file, a folder, a glob, a .gz or a list', async (t) => {
  const folder = tempFolder({ 'a.txt': 'a1\na2\n', 'b.txt.gz': gzipSync('b1\n'), _SUCCESS: '' });
  const paths = [folder, join(folder, '*.txt*'), [join(folder, 'a.txt'), join(folder, 'b.txt.gz')]];
  for (const path of paths) t.deepEqual(await sc.textFile(path, 5).collect(), ['a1', 'a2', 'b1']);
  t.deepEqual(await sc.wholeTextFiles(folder).values().collect(), ['a1\na2\n', 'b1\n']);
});

test('a path may be several joined by commas', async (t) => {
  const folder = tempFolder({ 'a b.txt': 'a\n', 'c.txt': 'c\n', 'd,e.txt': 'd\n' });
  const [a, c, d] = ['a b.txt', 'c.txt', 'd,e.txt'].map((name) => join(folder, name));
  t.deepEqual(await sc.textFile(`${c},${a}`).collect(), ['c', 'a']);
  t.deepEqual(await sc.textFile(d).collect(), ['d']);
  await t.throwsAsync(sc.textFile(`${c},${c}.gone`).count(), { message: /c\.txt\.gone: no such file/ });
});

test('a whole text keeps its line ends, and gets none added', async (t) => {
  const texts = ['a\r\nb\rc', '', 'é\n\n'];
  t.deepEqual(
    await sc
      .wholeTextFiles(tempFolder({ ...texts }))
      .values()
      .collect(),
    texts,
  );
});

test('a table may have no header, and any encoding', async (t) => {
  const file = join(tempFolder({ in: Buffer.from('1;\xcc\xee\xf1\xea\xe2\xe0\n2;\n', 'latin1') }), 'in');
  t.deepEqual(await sc.csvFile(file, { header: false, encoding: 'cp1251' }).collect(), [
    { _c0: '1', _c1: 'Москва' },
    { _c0: '2', _c1: '' },
  ]);
  t.deepEqual(await sc.csvFile(file, { header: ['id', 'town'], encoding: 'cp1251' }).first(), {
    id: '1',
    town: 'Москва',
  });
  await t.throwsAsync(sc.csvFile(file, { header: ['id'], encoding: 'cp1251' }).count(), {
    message: /line 1: the row has 2 cells/,
  });
  await t.throwsAsync(sc.textFile(file).count(), { message: /line 1: .*--encoding/ });
  await t.throwsAsync(sc.textFile(file, { encoding: 'utf-8' }).count(), {
    message: /line 1: the line is not valid utf-8/,
  });
  await t.throwsAsync(sc.textFile(file, { encoding: 'klingon' }).count(), { message: /no encoding called "klingon"/ });
});

test('skipping bad lines fails if it would leave none', async (t) => {
  const file = join(tempFolder({ in: 'a,b\n1\n\n2\n' }), 'in');
  const options = { skipBadLines: true, partitions: 3 };
  for (const rdd of [
    sc.csvFile(file, { ...options, header: ['a', 'b', 'c'] }),
    sc.jsonFile(join(tempFolder({ in: 'x\ny\n' }), 'in'), options),
  ])
    await t.throwsAsync(rdd.count(), { message: /every line would be left out\. The first: .*line 1/ });
  t.deepEqual(await sc.jsonFile(file, options).collect(), [1, 2]);
});

test.serial('bad lines stop the job by file and line, or are counted once however often they are read', async (t) => {
  const file = join(tempFolder({ 'n.txt': '1\nx\n2\ny\n3\n' }), 'n.txt');
  const parse = (line) => {
    if (Number.isNaN(Number(line))) throw new BadLine('expected a number');
    return Number(line);
  };
  await t.throwsAsync(sc.parseLines(file, parse, { partitions: 1 }).count(), {
    message: /n\.txt, line 2: expected a number/,
  });
  const notices = [];
  t.teardown(sc.on((event) => event.type === 'notice' && notices.push(event.message)));
  const numbers = sc.parseLines(file, parse, { skipBadLines: true });
  t.deepEqual([await numbers.sum(), await numbers.sortBy((n) => -n).collect()], [6, [3, 2, 1]]);
  t.is(notices.length, 1);
  t.regex(notices[0], /^Left out 2 bad lines\. The first: .*line 2/);
});

test('text is written a line for each record, and a block of text as it is', async (t) => {
  const output = join(tempFolder(), 'out');
  await sc
    .parallelize(['a', ['b', 1, [2]], { c: null }, new Block(1, { text: Buffer.from('d\n') })])
    .saveAsTextFile(output, { oneFile: true });
  t.deepEqual(readdirSync(output).sort(), ['_SUCCESS', 'part-00000']);
  t.is(readOutput(output), 'a\nb\t1\t[2]\n{"c":null}\nd\n');
});

test('a table has one header in one file, and no formula', async (t) => {
  const output = join(tempFolder(), 'out');
  await sc.parallelize([{ a: '=1+1', b: -2 }, { b: 'x,"y"' }], 3).saveAsCsvFile(output, { oneFile: true });
  t.is(readOutput(output), `a,b\n'=1+1,-2\n,"x,""y"""\n`);
});

test('the formula guard can be turned off', async (t) => {
  const output = join(tempFolder(), 'out');
  await sc.parallelize([{ '@a': '=1+1' }], 1).saveAsCsvFile(output, { guardFormulas: false });
  t.is(readOutput(output), '@a\n=1+1\n');
});

test('gzip output is whole, also in one file and with empty parts', async (t) => {
  const output = join(tempFolder(), 'out');
  const long = 'x'.repeat(700_000);
  await sc
    .parallelize([long, long, long, 'é'], 1)
    .union(sc.emptyRDD())
    .saveAsTextFile(output, { compression: 'gzip', oneFile: true });
  t.true(String(gunzipSync(readFileSync(join(output, 'part-00000.gz')))) === `${long}\n${long}\n${long}\né\n`);
  await t.throwsAsync(sc.range(0, 1).saveAsTextFile(output, { compression: 'zip' }), { message: /'gzip', not "zip"/ });
});

test('each key gets a folder, and no key is a path', async (t) => {
  const keys = [
    'Ely',
    'São Paulo',
    '../up',
    'a/b',
    'a%2Fb',
    '..',
    '_SUCCESS',
    '.',
    'C:\\x',
    'nul',
    'a*',
    'part-00000',
    '7',
  ];
  const rows = [...keys, ...keys].map((key, n) => ({ key, n: String(n) }));
  for (const oneFile of [false, true]) {
    const home = tempFolder();
    const output = join(home, 'out');
    const save = () => sc.parallelize(rows, 3).saveAsCsvFile(output, { folderBy: (row) => row.key, oneFile });
    await save().then(save);
    t.deepEqual(readdirSync(home), ['out']);
    const folders = readdirSync(output).filter((name) => name !== '_SUCCESS');
    t.deepEqual(folders.map(decodeURIComponent).sort(), keys.toSorted());
    const read = await sc.csvFile(join(output, '*')).collect();
    t.deepEqual(
      read.toSorted((a, b) => a.n - b.n),
      rows,
    );
    t.deepEqual(
      await sc
        .csvFile(join(output, 'a%2Fb'))
        .map((row) => row.key)
        .collect(),
      ['a/b', 'a/b'],
    );
    t.is(readdirSync(join(output, 'Ely')).length, oneFile ? 1 : 2);
  }
  await t.throwsAsync(sc.range(0, 1).saveAsTextFile(join(tempFolder(), 'out'), { folderBy: () => undefined }), {
    message: /folderBy must return a string/,
  });
});

test('an output never replaces its own input', async (t) => {
  const output = join(tempFolder(), 'out');
  await sc.range(0, 2).saveAsTextFile(output);
  await t.throwsAsync(sc.textFile(output).distinct().saveAsTextFile(output), { message: /input/ });
  t.is(readOutput(output), '0\n1\n');
});

// The fixture was written by version 1 of the format, and must never be written again.
const stored = fileURLToPath(new URL('fixtures/objects-v1', import.meta.url));

test('an object file of format version 1 opens whole', async (t) => {
  const { storedRecords } = await import('./fixtures/stored-records.ts');
  t.deepEqual(await sc.objectFile(stored).collect(), storedRecords.flat());
});

test('a file that is foreign, cut short or of a later version is refused', async (t) => {
  const bytes = readFileSync(join(stored, 'part-00000'));
  const later = Buffer.from(bytes).fill(9, 8, 9);
  for (const [content, message] of [
    ['text\n', /not an object file/],
    [bytes.subarray(0, -4), /cut short/],
    [later, /format version 9/],
  ]) {
    const file = join(tempFolder(), 'part');
    writeFileSync(file, content);
    await t.throwsAsync(sc.objectFile(file).count(), { message });
  }
});
