import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { Context } from 'kindling';
import { tempFolder } from '../support/command.ts';
import { fileOf, fixture, fixtures } from './support.ts';

const sc = new Context({ master: 'inline' });
test.after.always(() => sc.stop());

const parquet = (name: string) => join(fixtures, 'parquet', `${name}.parquet`);

for (const writer of ['pyarrow', 'duckdb']) {
  test(`every type that ${writer} writes is read, with no digit lost`, async (t) => {
    const rows = await sc.parquetFile(parquet(`types-${writer}`)).collect();
    const columns = Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
    t.deepEqual(columns, {
      int: [1, null, -3],
      big: [2n ** 63n - 1n, 5, null],
      double: [0.1, null, -2.5],
      text: ['é', '', null],
      flag: [true, null, false],
      day: [new Date('2025-07-04'), null, new Date('1969-12-31')],
      time: [new Date('2025-07-04T12:30Z'), null, null],
      money: [10.25, null, -0.3],
      serial: [10n ** 30n + 1n, -7, null],
      bytes: [Uint8Array.of(0, 255), null, Uint8Array.of()],
      tags: [['a', 'b'], [], null],
      user: [{ name: 'Ann', age: 30 }, null, { name: null, age: 7 }],
    });
  });
}

test('every codec and version of page gives the same rows, in any number of partitions', async (t) => {
  const expected = Array.from({ length: 120 }, (_, n) => ({ n, word: n % 9 === 0 ? null : `w${n % 4}` }));
  for (const codec of ['none', 'snappy', 'gzip', 'brotli', 'zstd', 'lz4']) {
    for (const partitions of [1, 2, 9])
      t.deepEqual(await sc.parquetFile(parquet(`counts-${codec}`), { partitions }).collect(), expected, codec);
  }
});

test('only the chosen columns are read', async (t) => {
  t.deepEqual(await sc.parquetFile(parquet('types-pyarrow'), { columns: ['user.name', 'INT'] }).first(), {
    'user.name': 'Ann',
    INT: 1,
  });
  // The first column's first page is wrecked.
  const damaged = fileOf(fixture('parquet/counts-gzip.parquet').fill(255, 30, 80));
  t.is(await sc.parquetFile(damaged, { columns: ['word'] }).count(), 120);
  await t.throwsAsync(sc.parquetFile(damaged).count(), { message: /in is damaged/ });
  await t.throwsAsync(sc.parquetFile(damaged, { columns: ['x'] }).count(), { message: /no column "x".*n, word/ });
});

test('a file that is cut short, packed or foreign is refused by name', async (t) => {
  const bytes = fixture('parquet/counts-none.parquet');
  const refusals = [
    [bytes.subarray(0, -9), /cut short/],
    [gzipSync(bytes), /Unpack it/],
    ['a,b\n', /not a Parquet file/],
  ];
  for (const [content, message] of refusals) await t.throwsAsync(sc.parquetFile(fileOf(content)).count(), { message });
});

test('any records that are saved read back the same', async (t) => {
  const maybe = (value) => fc.option(value, { freq: 3 });
  const text = fc.string({ unit: 'grapheme', maxLength: 5 });
  const record = fc.record(
    {
      whole: maybe(fc.maxSafeInteger()),
      real: maybe(fc.oneof(fc.double(), fc.nat())),
      big: maybe(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
      'a.b "c"': maybe(text),
      flag: maybe(fc.boolean()),
      time: maybe(fc.date({ noInvalidDate: true })),
      bytes: maybe(fc.uint8Array({ maxLength: 3 })),
      list: maybe(fc.array(maybe(fc.array(text, { maxLength: 2 })), { maxLength: 3 })),
      user: maybe(fc.record({ name: maybe(text), age: fc.nat() }, { noNullPrototype: true })),
    },
    { noNullPrototype: true },
  );
  const options = fc.record({ oneFile: fc.boolean(), compression: fc.constantFrom(undefined, 'gzip') });
  const property = fc.asyncProperty(
    fc.array(record, { maxLength: 12 }),
    fc.integer({ min: 1, max: 4 }),
    options,
    async (records, partitions, options) => {
      const out = join(tempFolder(), 'out');
      await sc.parallelize(records, partitions).saveAsParquetFile(out, options);
      t.is(readdirSync(out).filter((name) => name.endsWith('.parquet')).length, options.oneFile ? 1 : partitions);
      t.deepEqual(await sc.parquetFile(out, { partitions: 3 }).collect(), records);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a column that appears late is kept, and pairs get numbered columns', async (t) => {
  const out = join(tempFolder(), 'out');
  await sc.parallelize([{ a: 1 }, { a: 1.5, b: 'x' }], 2).saveAsParquetFile(out);
  t.deepEqual(await sc.parquetFile(out).collect(), [
    { a: 1, b: null },
    { a: 1.5, b: 'x' },
  ]);
  await sc.parallelize([['a', 1]]).saveAsParquetFile(out);
  t.deepEqual(await sc.parquetFile(out).collect(), [{ _c0: 'a', _c1: 1 }]);
});

test('what Parquet cannot hold is refused with its column', async (t) => {
  const save = (records, partitions) =>
    sc.parallelize(records, partitions).saveAsParquetFile(join(tempFolder(), 'out'));
  for (const partitions of [1, 2])
    await t.throwsAsync(save([{ a: { b: 1 } }, { a: { b: 'x' } }], partitions), {
      message: /'a\.b' holds values of two types/,
    });
  await t.throwsAsync(save([{ a: new Map() }], 1), { message: /'a' holds a Map/ });
  await t.throwsAsync(save([{ a: 2n ** 64n }], 1), { message: /more than 64 bits/ });
});
