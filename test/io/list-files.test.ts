import { symlinkSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { listFiles, splitFiles, type InputFile } from '@kindling/io';
import { folderWith, scratch } from './helpers.ts';
import { needing } from '../support/needs.ts';

const names = [
  'a.txt',
  'b.txt',
  'c (1).csv',
  '[x].txt',
  '.hidden',
  '_log',
  'out/part-00001',
  'out/part-00000',
  'out/_SUCCESS',
];
const root = folderWith(Object.fromEntries([...names, 'deep/er/d.txt'].map((name) => [name, 'x'])));
const listed = (...paths: string[]) =>
  listFiles(
    paths.map((path) => join(root, path)),
    scratch,
  ).map((file) => relative(root, file.name));

test('files, folders and lists of them', (t) => {
  t.deepEqual(listed('out'), ['out/part-00000', 'out/part-00001']);
  t.deepEqual(listed('b.txt', '_log', '[x].txt'), ['b.txt', '_log', '[x].txt']);
  t.deepEqual(listFiles(folderWith({ _SUCCESS: '' }), scratch), []);
});

test('globs', (t) => {
  t.deepEqual(listed('*.txt'), ['[x].txt', 'a.txt', 'b.txt']);
  t.deepEqual(listed('[!a].t?t'), ['b.txt']);
  t.deepEqual(listed('{a,c (1)}.*'), ['a.txt', 'c (1).csv']);
  t.deepEqual(listed('o*'), ['out/part-00000', 'out/part-00001']);
  t.deepEqual(listed('*/part-*1'), ['out/part-00001']);
  t.deepEqual(listed('**/[ad].txt'), ['a.txt', 'deep/er/d.txt']);
  t.deepEqual(listed('deep/**'), ['deep/er/d.txt']);
});

test('braces may hold folders, ranges and other braces', (t) => {
  const folder = folderWith(
    Object.fromEntries(
      [
        '2025/12/a.txt',
        '2026/01/b.txt',
        '2026/02/c.txt',
        'd1.txt',
        'd2.txt',
        'd3.txt',
        '[v]/e.txt',
        '_x/f.txt',
        '_x/_g.txt',
        'Thumbs.db',
      ].map((name) => [name, 'x']),
    ),
  );
  const found = (pattern: string) =>
    listFiles(join(folder, pattern), scratch)
      .map(({ name }) => basename(name)[0] + basename(name)[1])
      .join('');
  t.is(found('{2025/12,2026/01}/*.txt'), 'a.b.');
  t.is(found('d{1..2}.txt'), 'd1d2');
  t.is(found('{d{1,3}.txt,2026/02}'), 'c.d1d3');
  t.is(found('[v]/*.txt'), 'e.');
  t.is(found('**'), 'a.b.c.e.d1d2d3');
  t.is(found('_*/*'), 'f.');
  t.is(found('_x/_*'), '_g');
  t.is(listFiles(`${pathToFileURL(folder)}/d?.txt,${pathToFileURL(join(folder, '[v]'))}`, scratch).length, 4);
});

test('what cannot be read is named', (t) => {
  t.throws(() => listed('nope.txt'), {
    name: 'InputError',
    message: /^Cannot read .*nope\.txt: no such file or folder\.$/,
  });
  t.throws(() => listed('*.json'), { message: /^No file matches .*\*\.json/ });
  t.throws(() => listed('[z-a]'), { name: 'InputError', message: /No file matches/ });
  t.throws(() => listed('deep'), { message: /holds another folder, .*er\./ });
  t.throws(() => listFiles(folderWith(), scratch), { message: /holds no files/ });
});

needing('symlinks')('a link to nothing is named', (t) => {
  const folder = folderWith();
  symlinkSync('gone', join(folder, 'link'));
  t.throws(() => listFiles(folder, scratch), { message: /^Cannot read .*link: no such file/ });
});

const file = (size: number, gzip = false): InputFile => ({
  path: '',
  name: '',
  size,
  modified: 0,
  compression: gzip ? 'gzip' : undefined,
});

test('splits cover every byte once, in order, in partitions of even size', (t) => {
  const files = fc.array(fc.tuple(fc.nat(300), fc.boolean()).map(([size, gzip]) => file(size, gzip && size > 0)));
  const property = fc.property(files, fc.nat(9), fc.integer({ min: 1, max: 500 }), (files, least, maxBytes) => {
    const partitions = splitFiles(files, least, { maxBytes });
    t.true(partitions.length >= Math.max(1, least));
    t.deepEqual([...new Set(partitions.flat().map((split) => files.indexOf(split.file)))], [...files.keys()]);
    for (const one of files) {
      const splits = partitions.flat().filter((split) => split.file === one);
      t.deepEqual([...splits.map((split) => split.start), one.size], [0, ...splits.map((split) => split.end)]);
      if (one.compression) t.is(splits.length, 1);
    }
    if (files.some((one) => one.compression)) return;
    const sizes = partitions.map((splits) => splits.reduce((sum, split) => sum + split.end - split.start, 0));
    t.true(Math.max(...sizes) <= Math.min(maxBytes, Math.min(...sizes) + 1));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('only partitions that size asks for are rounded up to a multiple', (t) => {
  t.is(splitFiles([file(500)], 2, { maxBytes: 100, multipleOf: 4 }).length, 8);
  t.is(splitFiles([file(500)], 3, { multipleOf: 2 }).length, 3);
  t.deepEqual(
    splitFiles([file(90, true), file(100, true)], 2).map((splits) => splits.length),
    [1, 1],
  );
});
