// Each entry takes [key, whole number] pairs to more of them, once on an RDD and once on an array. `other` is a
// second data set of the same kind, and `n` a number of partitions or undefined. `order` says what becomes of the order.
import * as model from './model.ts';

const add = (a, b) => a + b;
const digest = (numbers) => numbers.reduce((sum, n) => sum + ((n * n + 1) % 101), 0);
const mix = ([a, b]) => ((a ?? -7) * 3 + (b ?? -11)) % 1000;
const both = (step) => [step, step];
const sums = (pairs) => model.group(pairs).map(([key, values]) => [key, model.total(values)]);
const digests = (pairs) => model.group(pairs).map(([key, values]) => [key, digest(values)]);
const joined = (left, right) => (pairs, other) =>
  model.join(pairs, other, left, right).map(([key, v]) => [key, mix(v)]);
const unchanged = (pairs) => pairs;

const keeping = {
  map: both((data) => data.map(([key, value]) => [value % 3 ? key : value % 5, value + 1])),
  filter: both((data) => data.filter(([, value]) => value % 3 !== 0)),
  flatMap: both((data) =>
    data.flatMap(([key, value]) =>
      value % 2
        ? [
            [key, value],
            [value % 4, 1],
          ]
        : [],
    ),
  ),
  mapValues: [(rdd) => rdd.mapValues((v) => v * 2), (pairs) => pairs.map(([k, v]) => [k, v * 2])],
  flatMapValues: [
    (rdd) => rdd.flatMapValues((v) => new Set([v, 1])),
    (pairs) => pairs.flatMap(([k, v]) => [...new Set([v, 1])].map((w) => [k, w])),
  ],
  mapPartitions: [
    (rdd) =>
      rdd.mapPartitions(function* (pairs) {
        for (const [k, v] of pairs) yield [k, v + 5];
      }, true),
    (pairs) => pairs.map(([k, v]) => [k, v + 5]),
  ],
  mapPartitionsWithIndex: [(rdd) => rdd.mapPartitionsWithIndex((_, pairs) => [...pairs]), unchanged],
  mapAsync: [
    (rdd) =>
      rdd.mapAsync(
        async ([k, v]) => {
          await new Promise((go) => setTimeout(go, v % 2));
          return [k, v + 1];
        },
        { concurrency: 50 },
      ),
    (pairs) => pairs.map(([k, v]) => [k, v + 1]),
  ],
  keyBy: [(rdd) => rdd.values().keyBy((v) => v % 4), (pairs) => pairs.map(([, v]) => [v % 4, v])],
  zip: [(rdd) => rdd.keys().zip(rdd.values()), unchanged],
  zipPartitions: [
    (rdd) =>
      rdd.values().zipPartitions(rdd.keys(), (values, keys) => {
        const all = [...keys];
        return [...values].map((v, i) => [all[i], v]);
      }),
    unchanged,
  ],
  glom: [(rdd) => rdd.glom().flatMap((pairs) => pairs), unchanged],
  cache: [(rdd) => rdd.cache(), unchanged],
  coalesce: [(rdd, _, n) => rdd.coalesce(n ?? 1), unchanged],
  union: [(rdd, other) => rdd.union(other), (pairs, other) => [...pairs, ...other]],
  sample: [(rdd) => rdd.sample(false, 1), unchanged],
  zipWithIndex: [
    (rdd) => rdd.zipWithIndex().map(([[key, value], index]) => [key, value + index]),
    (pairs) => pairs.map(([key, value], index) => [key, value + index]),
  ],
  sortByKey: [(rdd, _, n) => rdd.sortByKey(true, n), (pairs) => pairs.toSorted((a, b) => model.compare(a[0], b[0]))],
  sortByKeyDescending: [
    (rdd, _, n) => rdd.sortByKey(false, n),
    (pairs) => pairs.toSorted((a, b) => model.compare(b[0], a[0])),
  ],
};

const sorting = {
  sortBy: [
    (rdd, _, n) => rdd.sortBy(([k, v]) => [v, k], true, n),
    (pairs) => pairs.toSorted(([k, v], [l, w]) => model.compare([v, k], [w, l])),
  ],
  mapReduce: [
    (rdd, _, n) => rdd.mapReduce({ map: (pair) => [pair], reduce: (_, values) => digest(values), partitions: n }),
    (pairs) => digests(pairs).sort(model.compare),
  ],
  mapReduceCombined: [
    (rdd) =>
      rdd.mapReduce({ map: (pair) => [pair], combine: (_, vs) => vs.reduce(add), reduce: (_, vs) => vs.reduce(add) }),
    (pairs) => sums(pairs).sort(model.compare),
  ],
};

const losing = {
  shuffle: [(rdd, _, n = 3) => rdd.shuffle(([, v]) => Math.abs(v) % n, n), unchanged],
  repartition: [(rdd, _, n) => rdd.repartition(n ?? 4), unchanged],
  partitionBy: [(rdd, _, n) => rdd.partitionBy(n ?? 2), unchanged],
  partitionByFunction: [(rdd, _, n) => rdd.partitionBy(n ?? 2, (key) => (typeof key).length), unchanged],
  repartitionAndSortWithinPartitions: [(rdd, _, n) => rdd.repartitionAndSortWithinPartitions(n), unchanged],
  randomSplit: [
    (rdd) =>
      rdd
        .randomSplit([1, 2, 1], 5)
        .reduce((a, b) => a.union(b))
        .coalesce(3),
    unchanged,
  ],
  groupByKey: [(rdd, _, n) => rdd.groupByKey(n).mapValues(digest), digests],
  groupBy: [
    (rdd, _, n) =>
      rdd
        .values()
        .groupBy((v) => v % 3, n)
        .mapValues(digest),
    (pairs) => digests(pairs.map(([, v]) => [v % 3, v])),
  ],
  reduceByKey: [(rdd, _, n) => rdd.reduceByKey(add, n), sums],
  foldByKey: [(rdd, _, n) => rdd.foldByKey(0, add, n), sums],
  aggregateByKey: [
    (rdd, _, n) =>
      rdd
        .aggregateByKey(
          [],
          (all, v) => (all.push(v), all),
          (a, b) => a.concat(b),
          n,
        )
        .mapValues(digest),
    digests,
  ],
  combineByKey: [
    (rdd, _, n) =>
      rdd
        .combineByKey(
          (v) => ({ sum: v }),
          (c, v) => ({ sum: c.sum + v }),
          (a, b) => ({ sum: a.sum + b.sum }),
          n,
        )
        .mapValues(({ sum }) => sum),
    sums,
  ],
  distinct: [(rdd, _, n) => rdd.distinct(n), model.distinct],
  cogroup: [
    (rdd, other, n) => rdd.cogroup(other, n).mapValues((sides) => mix(sides.map(digest))),
    (pairs, other) => model.cogroup(pairs, other).map(([k, sides]) => [k, mix(sides.map(digest))]),
  ],
  join: [(rdd, other, n) => rdd.join(other, n).mapValues(mix), joined(false, false)],
  leftOuterJoin: [(rdd, other, n) => rdd.leftOuterJoin(other, n).mapValues(mix), joined(true, false)],
  rightOuterJoin: [(rdd, other, n) => rdd.rightOuterJoin(other, n).mapValues(mix), joined(false, true)],
  fullOuterJoin: [(rdd, other, n) => rdd.fullOuterJoin(other, n).mapValues(mix), joined(true, true)],
  intersection: [
    (rdd, other, n) => rdd.intersection(other, n),
    (pairs, other) => model.distinct(pairs).filter((p) => other.some((q) => model.same(p, q))),
  ],
  subtract: [
    (rdd, other, n) => rdd.subtract(other, n),
    (pairs, other) => pairs.filter((p) => !other.some((q) => model.same(p, q))),
  ],
  subtractByKey: [
    (rdd, other, n) => rdd.subtractByKey(other, n),
    (pairs, other) => pairs.filter(([key]) => model.valuesOf(other, key).length === 0),
  ],
  cartesian: [
    (rdd, other) => rdd.cartesian(other.filter(([, v]) => v < 2).coalesce(2)).map(([[k, v], [, w]]) => [k, v + w]),
    (pairs, other) => pairs.flatMap(([k, v]) => other.filter(([, w]) => w < 2).map(([, w]) => [k, v + w])),
  ],
};

export const operators = Object.entries({ keeping, sorting, losing }).flatMap(([order, table]) =>
  Object.entries(table).map(([name, [onRdd, onArray]]) => ({
    name,
    order,
    onRdd,
    onArray,
    needsOrder: name === 'zipWithIndex',
  })),
);
