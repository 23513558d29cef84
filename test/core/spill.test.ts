import test from 'ava';
import { Context } from 'kindling';

const tight = new Context({ memory: '4m' });
const roomy = new Context({ memory: '2g' });
test.after.always(() => Promise.all([tight.stop(), roomy.stop()]));

const pairs = (sc) => sc.range(0, 120_000).map((n) => [`key ${(n * 7919) % 50_000}`, n]);
const numbered = (sc) => sc.range(20_000, 80_000).map((n) => [`key ${n}`, [n]]);
const shaped = (sc) =>
  sc
    .range(0, 40_000)
    .map((n) => [[n % 7, `k${(n * 7919) % 9000}`], n % 3 && n > 20_000 ? { n, x: 0.5 } : { [`f${n % 5}`]: n }]);
const pipelines = {
  sortByKey: (sc) => pairs(sc).sortByKey(false),
  groupByKey: (sc) => pairs(sc).groupByKey(),
  reduceByKey: (sc) => pairs(sc).reduceByKey((a, b) => a + b),
  'reduceByKey with no shuffle': (sc) =>
    pairs(sc)
      .partitionBy(2)
      .mapValues(String)
      .reduceByKey((a, b) => `${a},${b}`),
  aggregateByKey: (sc) =>
    pairs(sc).aggregateByKey(
      '',
      (text, n) => `${text}<${n}>`,
      (a, b) => a + b,
    ),
  'sortByKey of objects': (sc) => shaped(sc).sortByKey(),
  'groupByKey of objects': (sc) => shaped(sc).groupByKey(),
  cogroup: (sc) => pairs(sc).cogroup(numbered(sc)),
  fullOuterJoin: (sc) => pairs(sc).fullOuterJoin(numbered(sc)),
  cache: (sc) => pairs(sc).cache(),
  mapAsync: (sc) => pairs(sc).mapAsync(async (pair) => pair),
  cartesian: (sc) => sc.range(0, 2).cartesian(pairs(sc)),
};

/** A digest that minds the order of the records only when asked. */
function digest(rdd, ordered) {
  const hashOf = (text) => [...text].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1_000_003, 7);
  return (ordered ? rdd.zipWithIndex() : rdd)
    .map((record) => hashOf(JSON.stringify(record)))
    .stats()
    .then(({ count, sum }) => ({ count, sum }));
}

for (const [name, pipeline] of Object.entries(pipelines)) {
  test.serial(`${name} spills past the budget, with the same result`, async (t) => {
    let spills = 0;
    t.teardown(tight.on((event) => (spills += event.metrics?.spills ?? 0)));
    const ordered = ['sortByKey', 'sortByKey of objects', 'cache', 'mapAsync'].includes(name);
    t.deepEqual(await digest(pipeline(tight), ordered), await digest(pipeline(roomy), ordered));
    t.true(spills > 0);
  });
}

const crowded = () => tight.range(0, 600_000).map((n) => [n % 100 ? 'crowd' : `key ${n}`, `value number ${n}`]);

test.serial('a key whose values cannot fit is named, with what to use instead', async (t) => {
  await t.throwsAsync(crowded().groupByKey().count(), {
    message: /groupByKey[^]*key 'crowd' take more than the 16 MB[^]*reduceByKey/,
  });
  const gather = crowded().aggregateByKey(
    [],
    (all, value) => (all.push(value), all),
    (a, b) => (b.forEach((value) => a.push(value)), a),
  );
  await t.throwsAsync(gather.count(), { message: /key 'crowd' take more than/ });
});

test.serial('a join streams a crowded key on its left side', async (t) => {
  t.is(
    await crowded()
      .join(tight.parallelize([['crowd', 1]]))
      .count(),
    594_000,
  );
});

test.serial('collect refuses more than fits, and for await reads it', async (t) => {
  const lines = (partitions) => tight.range(0, 60_000, 1, partitions).map((n) => `line ${n}`.padEnd(80));
  for (const partitions of [1, 20])
    await t.throwsAsync(lines(partitions).collect(), { message: /more than the 2.0 MB[^]*saveAsTextFile/ });
  let count = 0;
  for await (const line of lines(20)) count += line.length / 80;
  t.is(count, 60_000);
});
