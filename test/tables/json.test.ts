import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { listFiles } from '@kindling/io';
import { readValues } from '@kindling/io/json';
import { scratch } from '../io/helpers.ts';
import { fileOf, fixtures, withNotices } from './support.ts';

const read = (path: string, options = {}) => withNotices((sc) => sc.jsonFile(path, options).collect());

test('any array or collection gives its elements, wherever the buffer ends', (t) => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\[]{},: \né😀', 'features'), maxLength: 6 });
  const value = fc.jsonValue({ maxDepth: 2, stringUnit: fc.constantFrom(...'a"\\[]{},\n') });
  const records = fc.array(fc.dictionary(text, fc.oneof(text, value), { maxKeys: 3 }), { minLength: 1, maxLength: 5 });
  const layouts = {
    array: (items, indent) => JSON.stringify(items, null, indent),
    'one after another': (items, indent) =>
      items.map((item) => JSON.stringify(item, null, indent)).join(indent ? '\n' : ''),
    collection: (features, indent) =>
      `\ufeff${JSON.stringify({ crs: { a: [{}] }, features, bbox: [[1], '}'] }, null, indent)}`,
  };
  const size = fc.integer({ min: 1, max: 40 });
  const property = fc.property(
    records,
    fc.constantFrom(...Object.keys(layouts)),
    fc.nat(2),
    size,
    (items, layout, indent, chunkBytes) => {
      fc.pre(items.every((item) => !('features' in item)));
      const [file] = listFiles(fileOf(layouts[layout](items, indent)), scratch);
      const values = [
        ...readValues({ file, start: 0, end: file.size, isDocument: true }, 'string', { chunkBytes }),
      ].flat();
      t.is(
        JSON.stringify(values, (_, value) =>
          /^-?\d{16,}$/.test(value) && typeof value === 'string' ? Number(value) : value,
        ),
        JSON.stringify(items),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('big integers are rounded with a notice, or kept', async (t) => {
  const path = join(fixtures, 'faults/big-ids.jsonl');
  const ids = async (options) => (await read(path, options)).result.map(({ id }) => id);
  t.regex((await read(path)).notices, /big-ids\.jsonl, line 1: 1180000000000000001 .*bigIntegers/);
  t.deepEqual(await ids({ bigIntegers: 'bigint' }), [1180000000000000001n, 1180000000000000002n]);
  t.deepEqual(await ids({ bigIntegers: 'string' }), ['1180000000000000001', '1180000000000000002']);

  const others = '[9007199254740991,0.12345678901234567890,"x: 12345678901234567890",1234567890123456789e2]';
  const line = `{"a":${others},"b":[-9007199254740993]}`;
  t.deepEqual(await read(fileOf(line), { bigIntegers: 'bigint' }), {
    result: [{ a: JSON.parse(others), b: [-9007199254740993n] }],
    notices: '',
  });
  t.is((await read(fileOf(others))).notices, '');
});

test('an array over several lines gives its elements, and one on a single line only when asked', async (t) => {
  const items = [{ a: 1 }, { a: 2 }];
  t.deepEqual(await read(fileOf(JSON.stringify(items, null, 2))), { result: items, notices: '' });
  const oneLine = fileOf(JSON.stringify(items));
  t.like(await read(oneLine), { result: [items] });
  t.regex((await read(oneLine)).notices, /elements: true/);
  t.deepEqual(await read(oneLine, { elements: true }), { result: items, notices: '' });
  t.deepEqual((await read(fileOf('[1,2]\n"a"\n\n3\n'))).result, [[1, 2], 'a', 3]);
});

test('a bad value is named by its line, and a file that is cut short always fails', async (t) => {
  const bad = fileOf('[\n{"a": 1},\n{"a":\n oops},\n{"a": 3}\n]');
  await t.throwsAsync(read(bad), { message: /in, line 3: expected a JSON value/ });
  t.deepEqual((await read(bad, { skipBadLines: true })).result, [{ a: 1 }, { a: 3 }]);
  t.deepEqual((await read(fileOf('{"a": 1\n{"a": 2}\n'), { skipBadLines: true })).result, [{ a: 2 }]);
  for (const text of ['[\n{"a": 1},\n{"a": 2', '[\n{"a": 1},\n', '{"features": [\n{"a": 1}\n]'])
    await t.throwsAsync(read(fileOf(text), { skipBadLines: true }), { message: /line 3: .*cut short/ });
});
