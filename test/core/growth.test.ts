// Plans that a loop builds. Their times are in the benchmark; these tests hold the answers and the counts.
import test from 'ava';
import { Block, Context } from 'kindling';

const sc = new Context();
test.after.always(() => sc.stop());
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const repeat = (times, first, next) => upTo(times).reduce(next, first);
const plusOne = (n) => n + 1;

test.serial('a chain of maps may be deeper than the stack', async (t) => {
  const chain = repeat(10_000, sc.range(0, 3), (rdd) => rdd.map(plusOne));
  t.deepEqual(await chain.collect(), [10_000, 10_001, 10_002]);
});

test.serial('a long chain carries what cannot be stored, and blocks whose memory is used again', async (t) => {
  const chain = (rdd) => repeat(900, rdd, (rdd) => rdd.filter(Boolean));
  const functions = chain(sc.range(0, 2).map((n) => () => n));
  t.deepEqual(await functions.map((call) => call()).collect(), [0, 1]);

  const blocks = sc.range(0, 3, 1, 1).mapPartitions(function* (numbers) {
    const value = new Int32Array(1);
    for (value[0] of numbers) yield new Block(1, { value });
  });
  const values = chain(blocks).map((block) => block.columns.value[0]);
  t.deepEqual(await values.collect(), [0, 1, 2]);
});

test.serial('an error deep in a chain names its own step', async (t) => {
  const failing = sc.range(0, 3).filter((n) => n.no.such);
  await t.throwsAsync(repeat(900, failing, (rdd) => rdd.map(plusOne)).count(), { message: /filter at .*growth/ });
});

test.serial('a task of a chain of unions goes straight to its part', async (t) => {
  const chain = repeat(10_000, sc.parallelize([-1], 1), (rdd, i) => rdd.union(sc.parallelize([i], 1)));
  t.deepEqual(await chain.take(3), [-1, 0, 1]);
  t.is(chain.getNumPartitions(), 10_001);
});

test.serial('every part of a wide union keeps its functions, broadcasts and accumulators', async (t) => {
  const seen = sc.accumulator(0);
  const parts = upTo(60).map((i) => {
    const shared = sc.broadcast(i);
    return sc.range(0, 1, 1, 1).map(() => (seen.add(i), [i % 2, shared.value]));
  });
  const groups = await sc.union(parts).groupByKey(1).values().collect();
  t.deepEqual(groups.flat(), [...upTo(30).map((i) => 2 * i), ...upTo(30).map((i) => 2 * i + 1)]);
  t.is(seen.value, 1770);
});

test.serial('a cached union inside another is computed once', async (t) => {
  const computed = sc.accumulator(0);
  const counted = sc.range(0, 2).map((n) => (computed.add(1), n));
  const inner = counted.union(sc.emptyRDD());
  const outer = sc.range(5, 6).union(inner).union(inner);
  inner.cache();
  t.deepEqual(await outer.collect(), [5, 0, 1, 0, 1]);
  t.is(computed.value, 2);
});

test.serial('a plan that doubles is refused, with the limit', async (t) => {
  const unions = repeat(40, sc.range(0, 2), (rdd) => rdd.union(rdd));
  await t.throwsAsync(async () => unions.count(), { message: /^union would have .* the most is 1,000,000/ });
  const zips = repeat(40, sc.range(0, 2), (rdd) => rdd.zipPartitions(rdd, (left) => left));
  await t.throwsAsync(zips.count(), { message: /more than 250,000 steps in one task/ });
});

test.serial('a transitive closure keeps its partitions from round to round', async (t) => {
  let paths = sc.range(0, 30, 1, 2).map((i) => [i, i + 1]);
  const edges = paths.map(([from, to]) => [to, from]);
  for (let round = 0; round < 29; round++) {
    const longer = paths.join(edges).map(([, [to, from]]) => [from, to]);
    paths = paths.union(longer).distinct().cache();
  }
  t.is(paths.getNumPartitions(), 2);
  t.is(await paths.count(), (30 * 31) / 2);
});

test.serial('no loop makes a shuffle grow, but a union of sources keeps its width', (t) => {
  const start = sc.range(0, 4, 1, 3).distinct();
  const rounds = [
    (rdd) => rdd.union(rdd).distinct(),
    (rdd) => rdd.union(sc.range(0, 2, 1, 2)).distinct(),
    (rdd) => rdd.union(rdd).sortBy(String),
    (rdd) => rdd.cartesian(rdd).keys().distinct(),
  ];
  for (const round of rounds) t.is(repeat(25, start, round).getNumPartitions(), 3);
  const sources = sc.union(upTo(5).map(() => sc.range(0, 4, 1, 2)));
  t.is(sources.distinct().getNumPartitions(), 10);
  t.is(sources.union(start).distinct().getNumPartitions(), 10);
});
