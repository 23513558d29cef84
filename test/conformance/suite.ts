// The suite that every back end must pass. `contextOf` gives a context that the caller stops.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { Block } from 'kindling';
import { tempFolder } from '../support/command.ts';
import * as model from './model.ts';
import { operators } from './operators.ts';
import { has } from '../support/needs.ts';
import { AWKWARD_NAMES, mixedRecords } from './shapes.ts';

const KEYS = [
  '1',
  1,
  1n,
  null,
  true,
  '',
  'a',
  'é',
  '__proto__',
  0,
  -0,
  NaN,
  2.5,
  -3,
  [1, null],
  [1],
  [],
  ['1'],
  { a: 1, b: 2 },
  { b: 2, a: 1 },
  {},
  new Date(1),
];
const pairsOf = (size) =>
  fc.array(fc.tuple(fc.constantFrom(...KEYS), fc.nat(9)), { minLength: size, maxLength: 40, size: 'max' });
const partitions = fc.constantFrom(undefined, 1, 2, 3, 7);
const stepOf = (operator) => fc.record({ operator, n: partitions });
const inputs = (size) => ({ pairs: pairsOf(size), other: pairsOf(size), n: partitions, m: partitions });

async function holdsToModel(t, sc, { pairs, other, n, m, steps }) {
  let rdd = sc.parallelize(pairs, n);
  const otherRdd = sc.parallelize(other, m);
  let expected = pairs;
  let ordered = true;
  for (const { operator, n } of steps) {
    if (expected.length > 2000 || (operator.needsOrder && !ordered)) continue;
    rdd = operator.onRdd(rdd, otherRdd, n);
    expected = operator.onArray(expected, other);
    ordered = operator.order === 'sorting' || (ordered && operator.order === 'keeping');
  }
  const view = ordered ? (records) => records.map(model.canonical) : model.bag;
  t.deepEqual(view(await rdd.collect()), view(expected), steps.map(({ operator }) => operator.name).join(' > '));
}

export function conformance(test, contextOf, { cases = 50, seed = 1, title = '' } = {}) {
  const check = (name, body) => test.serial(`${title}${name}`, async (t) => body(t, await contextOf()));
  const add = (a, b) => a + b;

  check('each operator agrees with the model', async (t, sc) => {
    for (const [i, operator] of operators.entries()) {
      const [example] = fc.sample(fc.record({ ...inputs(15), steps: fc.tuple(stepOf(fc.constant(operator))) }), {
        seed: seed + i,
        numRuns: 1,
      });
      await holdsToModel(t, sc, example);
    }
  });

  check('random pipelines agree with the model', async (t, sc) => {
    const steps = fc.array(stepOf(fc.constantFrom(...operators)), { minLength: 2, maxLength: 6 });
    for (const example of fc.sample(fc.record({ ...inputs(0), steps }), { seed, numRuns: cases }))
      await holdsToModel(t, sc, example);
  });

  check('actions agree with the model', async (t, sc) => {
    const [numbers] = fc.sample(fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 30, maxLength: 60 }), {
      seed,
      numRuns: 1,
    });
    const rdd = sc.parallelize(numbers, 5);
    const sorted = numbers.toSorted((a, b) => a - b);
    const sum = model.total(numbers);
    const variance = model.total(numbers.map((n) => (n - sum / numbers.length) ** 2)) / numbers.length;
    const counts = new Map(model.group(numbers.map((n) => [n, 1])).map(([n, ones]) => [n, ones.length]));
    const pairs = rdd.zipWithUniqueId().cache();
    const seen = [];
    for await (const n of rdd) seen.push(n);

    t.deepEqual(seen, numbers);
    t.deepEqual(await Promise.all([rdd.count(), rdd.first(), rdd.isEmpty(), rdd.min(), rdd.max()]), [
      numbers.length,
      numbers[0],
      false,
      sorted[0],
      sorted.at(-1),
    ]);
    t.deepEqual(await Promise.all([rdd.take(13), rdd.takeOrdered(4), rdd.top(4)]), [
      numbers.slice(0, 13),
      sorted.slice(0, 4),
      sorted.toReversed().slice(0, 4),
    ]);
    t.deepEqual(
      await Promise.all([rdd.sum(), rdd.reduce(add), rdd.fold(0, add), rdd.treeAggregate(0, add, add, 3)]),
      Array(4).fill(sum),
    );
    t.is(await rdd.map(String).treeReduce(add, 3), numbers.join(''));
    t.is(await rdd.mean(), sum / numbers.length);
    t.true(Math.abs((await rdd.variance()) - variance) < 1e-9 && Math.abs((await rdd.stdev()) ** 2 - variance) < 1e-9);
    t.deepEqual(new Map([...(await rdd.countByValue())].sort()), new Map([...counts].sort()));
    t.deepEqual(new Map([...(await pairs.countByKey())].sort()), new Map([...counts].sort()));
    t.is((await pairs.map(([n, id]) => [id, n]).collectAsMap()).size, numbers.length);
    t.is((await pairs.partitionBy(3).lookup(numbers[7])).length, counts.get(numbers[7]));
    t.deepEqual(await rdd.histogram([-10, 0, 10]), [
      [-10, 0, 10],
      [numbers.filter((n) => n >= -10 && n < 0).length, numbers.filter((n) => n >= 0 && n <= 10).length],
    ]);
    t.deepEqual(model.bag(await rdd.takeSample(false, 999, 3)), model.bag(numbers));
    t.true(Math.abs((await rdd.countApproxDistinct(0.01)) - counts.size) <= 1);
    if (has('sh')) t.deepEqual(await rdd.pipe(['cat']).collect(), numbers.map(String));
    t.deepEqual(
      await rdd
        .keyBy((n) => n > 0)
        .sampleByKey(false, { true: 1, false: 0 })
        .values()
        .collect(),
      numbers.filter((n) => n > 0),
    );
  });

  check('keys group by value', async (t, sc) => {
    const keys = [
      '1',
      1,
      null,
      [1, null],
      { a: 1, b: 2 },
      { b: 2, a: 1 },
      0,
      -0,
      NaN,
      NaN,
      1n,
      new Date(1),
      new Date(1),
    ];
    const sizes = sc
      .parallelize(
        [...keys, ...keys].map((key) => [key, 1]),
        5,
      )
      .groupByKey(3)
      .mapValues((ones) => ones.length);
    const expected = [
      ['1', 2],
      [1, 2],
      [null, 2],
      [[1, null], 2],
      [{ a: 1, b: 2 }, 4],
      [0, 4],
      [NaN, 4],
      [1n, 2],
      [new Date(1), 4],
    ];
    t.deepEqual(model.bag(await sizes.collect()), model.bag(expected));
  });

  check('awkward values and blocks survive a shuffle', async (t, sc) => {
    const values = [
      -0,
      '\ud800',
      '\ufeffa',
      JSON.parse('{"__proto__":1}'),
      new Map([[1, new Set([2n])]]),
      Float64Array.of(1.5),
      Buffer.from('a'),
      undefined,
      /a/g,
    ];
    t.deepEqual(
      await sc
        .parallelize(values, 3)
        .shuffle(() => 1, 2)
        .collect(),
      values,
    );
    const blocks = sc
      .range(0, 3, 1, 3)
      .map((n) => new Block(2, { to: n % 2, tiny: Uint8Array.of(n), xs: Float64Array.of(n, 0.5) }));
    const arrived = blocks
      .shuffle(({ columns }) => columns.to, 2)
      .map(({ rows, columns }) => [rows, ...columns.tiny, ...columns.xs]);
    t.deepEqual(await arrived.glom().collect(), [
      [
        [2, 0, 0, 0.5],
        [2, 2, 2, 0.5],
      ],
      [[2, 1, 1, 0.5]],
    ]);
  });

  check('records of mixed and changing shapes, with awkward field names, survive', async (t, sc) => {
    const pairs = mixedRecords(3000).map((record, n) => [(n * 7) % 50, record]);
    const rdd = sc.parallelize(pairs, 3).cache();
    const sorted = pairs.toSorted(([a], [b]) => a - b);
    // A partition at a time, since the whole is more than the smallest budget lets the driver take at once.
    for (const [keyed, expected] of [
      [rdd, sorted],
      [rdd.groupByKey(), model.group(sorted)],
    ]) {
      const records = [];
      for await (const record of keyed.sortByKey(true, 4)) records.push(record);
      t.true(isDeepStrictEqual(records, expected) && JSON.stringify(records) === JSON.stringify(expected));
    }
    const keys = AWKWARD_NAMES.flatMap((name) => [
      { [name]: 1, z: 2 },
      { z: 2, [name]: 1 },
    ]);
    t.is(await sc.parallelize(keys, 3).distinct().count(), AWKWARD_NAMES.length);
  });

  check('instances, errors and URLs are records, and instances are keys', async (t, sc) => {
    class Point {
      constructor(x) {
        this.x = x;
      }
      plus(other) {
        return new Point(this.x + other.x);
      }
    }
    const points = sc.range(0, 1000).map((n) => [new Point(n % 2), new Point(n)]);
    t.deepEqual(
      await points
        .reduceByKey((a, b) => a.plus(b))
        .sortByKey()
        .collect(),
      [
        [new Point(0), new Point(249_500)],
        [new Point(1), new Point(250_000)],
      ],
    );
    const made = sc.range(0, 1).map(() => ({ error: new RangeError('far'), url: new URL('https://example.com/a') }));
    const [{ error, url }] = await made.repartition(2).collect();
    t.deepEqual([error instanceof RangeError, error.message, url.pathname], [true, 'far', '/a']);
  });

  check('a sort takes a function of the key, and groupWith any number of RDDs', async (t, sc) => {
    const pairs = sc.parallelize([
      ['b', 1],
      ['C', 2],
      ['a', 3],
      ['B', 4],
    ]);
    const lower = (key) => key.toLowerCase();
    t.deepEqual(await pairs.sortByKey(true, 2, lower).values().collect(), [3, 1, 4, 2]);
    t.deepEqual(
      await pairs.repartitionAndSortWithinPartitions(1, undefined, false, lower).values().collect(),
      [2, 1, 4, 3],
    );
    const grouped = pairs.groupWith(sc.parallelize([['a', 'x']]), sc.emptyRDD());
    t.deepEqual(await grouped.lookup('a'), [[[3], ['x'], []]]);
  });

  check('collecting twice gives the same, and shuffles once', async (t, sc) => {
    const mapped = sc.accumulator(0);
    const vectors = sc
      .range(0, 6)
      .map((n) => (mapped.add(1), [0, Float64Array.of(n)]))
      .partitionBy(2);
    const sums = vectors.reduceByKey((a, b) => ((a[0] += b[0]), a));
    t.deepEqual([await sums.collect(), await sums.collect()], Array(2).fill([[0, Float64Array.of(15)]]));
    t.is(mapped.value, 6);
  });

  check('take finds what is only in the last partition, and reads no more than it needs', async (t, sc) => {
    t.deepEqual(
      await sc
        .range(0, 90, 1, 9)
        .filter((n) => n >= 83)
        .take(5),
      [83, 84, 85, 86, 87],
    );
    const opened = sc.accumulator(0);
    const counted = sc
      .range(0, 90, 1, 9)
      .mapPartitions((numbers) => (opened.add(1), numbers))
      .cache();
    t.deepEqual([await counted.take(3), opened.value], [[0, 1, 2], 1]);
    t.deepEqual([await counted.count(), opened.value], [90, 9]);
  });

  check('two records in eight partitions save, reduce and sort', async (t, sc) => {
    const rdd = sc.parallelize([{ n: '2' }, { n: '1' }], 8);
    const folder = tempFolder();
    for (const [save, read] of [
      ['saveAsJsonFile', 'jsonFile'],
      ['saveAsCsvFile', 'csvFile'],
      ['saveAsObjectFile', 'objectFile'],
    ]) {
      await rdd[save](join(folder, read));
      t.deepEqual(await sc[read](join(folder, read)).collect(), [{ n: '2' }, { n: '1' }]);
    }
    await rdd
      .map(({ n }) => n)
      .sortBy(Number)
      .saveAsTextFile(join(folder, 'text'));
    t.deepEqual(await sc.textFile(join(folder, 'text')).collect(), ['1', '2']);
    t.is(await rdd.map(({ n }) => n).reduce(add), '21');
  });

  check('a mutable zero value is not shared', async (t, sc) => {
    const zero = { seen: [] };
    const push = (all, n) => (all.seen.push(n), all);
    const merge = (a, b) => (a.seen.push(...b.seen), a);
    const byKey = sc
      .range(0, 4)
      .keyBy((n) => n % 2)
      .aggregateByKey(zero, push, merge)
      .sortByKey();
    t.deepEqual(await byKey.collect(), [
      [0, { seen: [0, 2] }],
      [1, { seen: [1, 3] }],
    ]);
    t.deepEqual(await sc.range(0, 4).coalesce(1).aggregate(zero, push, merge), { seen: [0, 1, 2, 3] });
    t.deepEqual(zero, { seen: [] });
  });

  check('changing a record in a later step does not change the cache', async (t, sc) => {
    const cached = sc
      .range(0, 2)
      .map((n) => ({ list: [n], bytes: Uint8Array.of(n) }))
      .cache();
    await cached.foreach((record) => (record.list.push(9), record.bytes.fill(9)));
    t.deepEqual(
      await cached.collect(),
      [0, 1].map((n) => ({ list: [n], bytes: Uint8Array.of(n) })),
    );
  });

  check('two actions at once both finish, and share their shuffle', async (t, sc) => {
    const mapped = sc.accumulator(0);
    const sums = sc
      .range(0, 100)
      .map((n) => (mapped.add(1), [n % 5, n]))
      .reduceByKey(add);
    t.deepEqual(await Promise.all([sums.count(), sums.values().sum()]), [5, 4950]);
    t.is(mapped.value, 100);
  });

  check('broadcasts carry data and classes, and a sort does not count its sample', async (t, sc) => {
    class Scale {
      by = 3;
      apply(n) {
        return n * this.by;
      }
    }
    const [table, scale, seen] = [sc.broadcast(new Map([[1, 10]])), sc.broadcast(new Scale()), sc.accumulator(0)];
    const rdd = sc.range(0, 3).map((n) => (seen.add(1), table.value.get(n) ?? scale.value.apply(n)));
    t.deepEqual([await rdd.sortBy((n) => n).collect(), seen.value], [[0, 6, 10], 3]);
  });

  check('a checkpoint keeps the records and forgets the lineage', async (t, sc) => {
    sc.setCheckpointDir(tempFolder());
    const mapped = sc.accumulator(0);
    const rdd = sc
      .range(0, 5, 1, 3)
      .map((n) => (mapped.add(1), n * n))
      .checkpoint();
    t.deepEqual([await rdd.glom().collect(), await rdd.sum(), mapped.value], [[[0], [1, 4], [9, 16]], 30, 5]);
    t.notRegex(rdd.toDebugString(), /range/);
  });

  check('an error names the operator, the line, the partition and the record, and keeps its cause', async (t, sc) => {
    const failing = sc.range(0, 4, 1, 2).map((n) => {
      if (n === 3) throw new RangeError('too big', { cause: new Error('deeper') });
      return n;
    });
    const error = await t.throwsAsync(failing.filter(Boolean).collect(), { name: 'TaskError' });
    t.regex(
      error.message,
      /^map at \S*suite\.ts:\d+ failed in partition 1\.\n {2}RangeError: too big\n {2}at \S*suite\.ts:\d+\n.*deeper\n {2}record: 3$/,
    );
    t.true(error.cause instanceof RangeError);
    t.is(await sc.range(0, 4).count(), 4);
  });
}
