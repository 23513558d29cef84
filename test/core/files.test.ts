import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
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
