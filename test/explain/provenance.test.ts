// Where the trace says that each record came from.
import test from 'ava';
import fc from 'fast-check';
import { Block } from 'kindling';
import { tracedContext, watch } from './traced.ts';

const sc = tracedContext();
test.after.always(() => sc.stop());

async function originsOf(rdd) {
  const { origins } = await watch(sc, () => rdd.setName('last').count());
  return origins('last').sort();
}

const pairs = (...values) => sc.parallelize(values.map((text) => [text[0], Number(text.slice(1))]));
const cases = {
  'map and filter': [
    () =>
      sc
        .range(0, 4)
        .filter((n) => n % 2)
        .map((n) => n * 10),
    ['10 < 1', '30 < 3'],
  ],
  'flatMap of arrays, some empty': [
    () => sc.range(0, 3).flatMap((n) => Array(n).fill(n * 10)),
    ['10 < 1', '20 < 2', '20 < 2'],
  ],
  'flatMap of arrays and other iterables in turn': [
    () => sc.range(1, 5, 1, 1).flatMap((n) => (n % 2 ? [n * 10] : new Set([n * 10, n * 11]))),
    ['10 < 1', '20 < 2', '22 < 2', '30 < 3', '40 < 4', '44 < 4'],
  ],
  mapAsync: [() => sc.range(0, 3).mapAsync(async (n) => n + 5), ['5 < 0', '6 < 1', '7 < 2']],
  'union and coalesce': [
    () =>
      sc
        .range(0, 2)
        .union(sc.range(7, 9))
        .coalesce(1)
        .map((n) => -n - 1),
    ['-1 < 0', '-2 < 1', '-8 < 7', '-9 < 8'],
  ],
  zip: [() => sc.range(0, 2).zip(sc.range(5, 7)), ['[0, 5] < 0 5', '[1, 6] < 1 6']],
  cartesian: [() => sc.range(0, 2).cartesian(sc.range(5, 6)), ['[0, 5] < 0 5', '[1, 5] < 1 5']],
  reduceByKey: [
    () => pairs('a1', 'b2', 'a3', 'a4').reduceByKey((a, b) => a + b),
    ["['a', 8] < ['a', 1] ['a', 3] ['a', 4]", "['b', 2] < ['b', 2]"],
  ],
  'keys that are equal by value': [
    () =>
      sc
        .range(0, 3)
        .groupBy((n) => ({ odd: [n % 2] }))
        .values(),
    ['[0, 2] < 0 2', '[1] < 1'],
  ],
  'a join, whose pairs each have one parent on a side': [
    () => pairs('a1', 'a2', 'b3').leftOuterJoin(pairs('a7', 'c8')).values(),
    ["[1, 7] < ['a', 1] ['a', 7]", "[2, 7] < ['a', 2] ['a', 7]", "[3, null] < ['b', 3]"],
  ],
  'a sort with equal keys': [
    () =>
      sc
        .range(0, 4)
        .sortBy((n) => n % 2)
        .map((n) => n + 5),
    ['5 < 0', '6 < 1', '7 < 2', '8 < 3'],
  ],
  'mapPartitions, which is known only for what it lets through': [
    () => sc.parallelize(['a', 'b'], 1).mapPartitions((words) => [[...words][1], 'new']),
    ["'b' < 'b'", "'new' < ?"],
  ],
  'a count that happens to equal an input': [
    () => sc.parallelize([2, 5], 1).mapPartitions((all) => [[...all].length]),
    ['2 < ?'],
  ],
  'rows of blocks, by their tags': [
    () =>
      sc
        .parallelize([[1, 2, 3]], 1)
        .showAs((ids) => ids.map((id) => `#${id}`))
        .mapPartitions(() => [new Block(2, { a: Int32Array.of(1, 1), b: Int32Array.of(2, 3) })])
        .showAs(({ columns: { a, b } }) => Array.from(a, (id, row) => `#${id} #${b[row]}`))
        .shuffle(() => 1),
    ['#1 #2 < #1 #2', '#1 #3 < #1 #3'],
  ],
};
for (const [name, [build, expected]] of Object.entries(cases)) {
  test.serial(name, async (t) => t.deepEqual(await originsOf(build()), expected));
}

// Each record carries the numbers that it was made of, so the truth is in its own text.
// A sample may take a record up midway, where it is keyed.
const idsIn = (record) => (Array.isArray(record[1]) ? record[1] : record);
const STEPS = [
  (rdd) => rdd.map((ids) => [...ids]),
  (rdd) => rdd.filter((ids) => ids[0] % 3 > 0),
  (rdd) => rdd.flatMap((ids) => Array.from({ length: ids[0] % 3 }, () => [...ids])),
  (rdd) => rdd.repartition(3),
  (rdd) => rdd.map((ids) => ids).cache(),
  (rdd) => rdd.coalesce(1),
  (rdd) => rdd.sortBy((ids) => -ids[0] % 4),
  (rdd) =>
    rdd
      .keyBy((ids) => ids[0] >> 1)
      .reduceByKey((a, b) => [...new Set([...a, ...b])])
      .values(),
];

test.serial('in any pipeline, small or sampled, no link is false, and a small input misses none', async (t) => {
  const pipelines = fc.array(fc.constantFrom(...STEPS), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(
      pipelines,
      fc.constantFrom(0, 11, 5000),
      fc.integer({ min: 1, max: 3 }),
      async (steps, size, partitions) => {
        const source = sc
          .parallelize(
            Array.from({ length: size }, (_, id) => [id]),
            partitions,
          )
          .setName('source');
        const last = steps
          .reduce((rdd, step) => step(rdd), source)
          .map((ids) => ids)
          .setName('last');
        const { result, recordsOf, rootsOf, slices } = await watch(sc, () => last.collect());
        for (const record of recordsOf('last')) {
          const claimed = new Set(rootsOf(record).flatMap(({ text }) => idsIn(JSON.parse(text))));
          if (size < 100) t.deepEqual(claimed, new Set(JSON.parse(record.text)));
          else t.true([...claimed].every((id) => JSON.parse(record.text).includes(id)));
        }
        if (size < 100)
          t.deepEqual(
            recordsOf('last').map(({ text }) => JSON.parse(text)),
            result,
          );
        t.is(
          slices.every(({ complete }) => complete),
          size < 100,
        );
      },
    ),
    { numRuns: 40 },
  );
});

test.serial('a sample is small, and stays connected across shuffles', async (t) => {
  const last = sc
    .range(0, 50_000)
    .setName('source')
    .keyBy((n) => n % 1000)
    .groupByKey()
    .mapValues((all) => all.length)
    .sortByKey(false)
    .setName('last');
  const { recordsOf, rootsOf, slices, slicesOf } = await watch(sc, () => last.count());
  const reaching = new Set(recordsOf('last').flatMap(rootsOf));
  t.true(recordsOf('source').length > 0 && recordsOf('source').every((record) => reaching.has(record)));
  t.true(slices.every(({ records }) => records.length <= 60));
  t.deepEqual(
    slicesOf('source').map(({ made }) => made.count),
    [25_000, 25_000],
  );
});

test.serial('a followed record is found deep in a large input, and kept after it loses the text', async (t) => {
  const following = tracedContext({}, { follow: 'n31337' });
  t.teardown(() => following.stop());
  const last = following
    .range(0, 50_000)
    .map((n) => ({ name: `n${n}` }))
    .map(({ name }) => [name.slice(-2), 1])
    .reduceByKey((a, b) => a + b);
  const { origins } = await watch(following, () => last.setName('last').count());
  t.deepEqual(origins('last'), ["['37', 500] < {name: 'n31337'}"]);
});

test.serial('heavy keys are counted exactly when few, and estimated when many', async (t) => {
  const heaviest = async (size) => {
    const keyed = sc.range(0, size, 1, 1).keyBy((n) => (n % 2 ? 'odd' : n));
    return (await watch(sc, () => keyed.groupByKey().count())).traces[0].handover.heavyKeys;
  };
  t.like((await heaviest(100))[0], { key: "'odd'", count: 50, estimated: false });
  const [odd, ...others] = await heaviest(100_000);
  t.like(odd, { key: "'odd'", estimated: true });
  t.true(Math.abs(odd.count - 50_000) < 10_000);
  t.deepEqual(others, []);
});
