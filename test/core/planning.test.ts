import test from 'ava';
import { Context } from 'kindling';

const sc = new Context();
test.after.always(() => sc.stop());
const add = (a, b) => a + b;

async function eventsOf(action, context = sc) {
  const events = [];
  const stop = context.on((event) => events.push(event));
  await action().finally(stop);
  return events;
}
const stagesOf = async (action) =>
  (await eventsOf(action)).flatMap((event) => (event.type === 'stage-start' ? [event.stage] : []));

test.serial('nothing runs before an action, and narrow steps share a stage', async (t) => {
  t.notThrows(() => sc.textFile('no such file').keyBy(String).reduceByKey(add).sortByKey());
  const stages = await stagesOf(() =>
    sc
      .range(0, 9)
      .map((n) => [n % 2, n])
      .filter(Boolean)
      .groupByKey()
      .keys()
      .collect(),
  );
  t.deepEqual(
    stages.map(({ operators, end }) => [...operators.map(({ name }) => name), end]),
    [
      ['range', 'map', 'filter', 'shuffle'],
      ['groupByKey', 'keys', 'result'],
    ],
  );
});

test.serial('data that is partitioned the right way is not shuffled again', async (t) => {
  const byKey = sc
    .range(0, 50)
    .keyBy((n) => n % 7)
    .partitionBy(3);
  const stages = await stagesOf(() =>
    byKey
      .mapValues((n) => n)
      .reduceByKey(add)
      .join(byKey.filter(Boolean).groupByKey())
      .count(),
  );
  t.deepEqual(
    stages.map(({ end }) => end),
    ['shuffle', 'result'],
  );
  const again = await eventsOf(() => byKey.lookup(3));
  t.deepEqual(
    again.filter(({ type }) => ['stage-skipped', 'task-end'].includes(type)).map(({ type }) => type),
    ['stage-skipped', 'task-end'],
  );
});

test.serial('a reduction combines before its shuffle', async (t) => {
  const events = await eventsOf(() =>
    sc
      .range(0, 5000)
      .map((n) => [n % 3, 1])
      .reduceByKey(add)
      .collect(),
  );
  t.is(events.find(({ type }) => type === 'task-end').metrics.records.reduce(add), 3);
});

test.serial('a sort gives its partitions even shares', async (t) => {
  const sizes = await sc
    .range(0, 40_000, 1, 3)
    .sortBy((n) => -(n ** 3), true, 4)
    .glom()
    .map(({ length }) => length)
    .collect();
  t.true(sizes.length === 4 && sizes.every((size) => size > 8000 && size < 12_000), String(sizes));
});

test.serial('in a loop of 200 iterations, the last does the same work as an early one', async (t) => {
  let ranks = sc.range(0, 4).keyBy((n) => n);
  const work = [];
  for (let i = 0; i < 200; i++) {
    ranks = ranks.map(([key, rank]) => [(key + 1) % 4, rank + 1]).reduceByKey(add);
    work.push((await stagesOf(() => ranks.count())).map(({ operators }) => operators.length));
  }
  t.deepEqual(work[199], work[2]);
  t.is(await ranks.values().sum(), 806);
});

test.serial('a deep lineage does not overflow the stack', async (t) => {
  let narrow = sc.range(0, 3);
  for (let i = 0; i < 2000; i++) narrow = narrow.map((n) => n + 1);
  t.deepEqual(await narrow.collect(), [2000, 2001, 2002]);
  let wide = sc.range(0, 3).keyBy((n) => n);
  for (let i = 0; i < 300; i++) wide = wide.map(([key, n]) => [key + 1, n]).reduceByKey(add);
  t.deepEqual(await wide.keys().top(1), [302]);
  t.is(wide.toDebugString().split('\n').length, 902);
});

test.serial('a loop that joins an RDD with itself does not double its work each time', async (t) => {
  let pairs = sc
    .range(0, 4)
    .keyBy((n) => n)
    .partitionBy(2);
  for (let i = 0; i < 200; i++) pairs = pairs.join(pairs).mapValues(([a, b]) => (a + b) / 2 + 1);
  t.is(await pairs.values().sum(), 806);
});

test.serial('unpersist lets the RDD be computed again', async (t) => {
  const runs = sc.accumulator(0);
  const rdd = sc
    .range(0, 3)
    .map(() => runs.add(1))
    .cache();
  await rdd.count();
  await rdd.count();
  t.is(runs.value, 3);
  await rdd.unpersist().count();
  t.is(runs.value, 6);
});

test.serial('stages carry the phase in which their operators were made', async (t) => {
  const stages = await stagesOf(async () => {
    const distinct = await sc.phase('first', () => sc.range(0, 4).distinct());
    await sc.phase('second', () => distinct.map(String).collect());
  });
  t.deepEqual(
    stages.map(({ phase }) => phase),
    ['first', 'second'],
  );
});

test.serial('samples have the size asked for, and repeat with their seed', async (t) => {
  const rdd = sc.range(0, 20_000, 1, 3);
  for (const [withReplacement, fraction] of [
    [false, 0.25],
    [true, 2],
  ]) {
    const sample = await rdd.sample(withReplacement, fraction, 1).collect();
    t.true(Math.abs(sample.length / 20_000 / fraction - 1) < 0.05);
    t.deepEqual(await rdd.sample(withReplacement, fraction, 1).collect(), sample);
    t.notDeepEqual(await rdd.sample(withReplacement, fraction, 2).collect(), sample);
  }
  t.is((await sc.range(0, 3).takeSample(true, 10)).length, 10);
  t.true(Math.abs((await sc.range(0, 300_000).map(String).countApproxDistinct(0.02)) / 300_000 - 1) < 0.06);
});

test.serial('a join and a lookup on a sorted RDD wait for its ranges', async (t) => {
  const sorted = () =>
    sc
      .range(0, 100)
      .keyBy((n) => n)
      .sortByKey();
  t.is(
    await sc
      .range(0, 100)
      .keyBy((n) => n)
      .join(sorted())
      .count(),
    100,
  );
  t.deepEqual(await sorted().lookup(99), [99]);
});

test.serial('phases that overlap or nest each name their own actions', async (t) => {
  const named = new Map();
  t.teardown(sc.on((event) => event.type === 'job-start' && named.set(event.action, event.phase)));
  const numbers = sc.range(0, 4);
  await Promise.all([
    sc.phase('one', () =>
      numbers
        .count()
        .then(() => sc.phase('inner', () => numbers.max()))
        .then(() => numbers.sum()),
    ),
    sc.phase('other', () => numbers.first().then(() => numbers.min())),
  ]);
  await numbers.collect();
  t.deepEqual(Object.fromEntries(named), {
    count: 'one',
    max: 'inner',
    sum: 'one',
    first: 'other',
    min: 'other',
    collect: undefined,
  });
});

test.serial('cleanShuffleDependencies frees the shuffles back to a cache, and they run again', async (t) => {
  const cached = sc.range(0, 9).repartition(2).cache();
  const last = cached.repartition(3).map(Number).repartition(2);
  const ends = async () => (await stagesOf(() => last.count())).map(({ end }) => end);
  t.deepEqual(await ends(), ['shuffle', 'cache', 'shuffle', 'shuffle', 'result']);
  t.deepEqual(await ends(), ['result']);
  last.cleanShuffleDependencies();
  cached.unpersist();
  t.deepEqual(await ends(), ['shuffle', 'shuffle', 'result']);
  t.is(await last.sum(), 36);
});
