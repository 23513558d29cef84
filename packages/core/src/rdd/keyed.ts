// Operators that bring the records of each key together. Keys are equal by value.
import { checkCount, checkFunction } from '../errors.ts';
import { isPartitionedBy, keyedLayout, partitionerFor } from '../model/by-partitioner.ts';
import { FunctionPartitioner, HashPartitioner, type Pair, type Partitioner } from '../model/partitioner.ts';
import { type Aggregator, CombineStep, PartialCombineStep } from '../steps/combine-steps.ts';
import { GroupStep } from '../steps/group-step.ts';
import { ConcatStep } from '../steps/partition-steps.ts';
import type { Step } from '../model/step.ts';
import type { Merge } from '../shared/accumulator.ts';
import { copyOf } from '../values/msgpack.ts';
import { type Data, optionalPartitions, type Total, type Tuple } from './base.ts';
import { PartitionOperators } from './partitions.ts';
import type { RDD } from './rdd.ts';

/** The three functions of a classic MapReduce job. */
export interface MapReduce<T, K, V, R> {
  /** Gives any number of pairs for a record. */
  map: (record: T) => Iterable<readonly [K, V]>;
  /** Makes one value of some of a key's values. It may be called any number of times, also on its own results. */
  combine?: (key: K, values: V[]) => V;
  reduce: (key: K, values: V[]) => R;
  partitions?: number;
}

export function choosePartitioner(partitions: number, partitionOf?: (key: never) => number): Partitioner {
  checkCount('The number of partitions', partitions);
  return partitionOf ? new FunctionPartitioner(partitions, partitionOf) : new HashPartitioner(partitions);
}

export abstract class KeyedOperators<T> extends PartitionOperators<T> {
  /**
   * Puts each pair in the partition of its key: by hash, or by your function's result modulo the partitions.
   *
   * @example
   * ```ts
   * await sc.range(0, 3).keyBy((n) => n).partitionBy(2, (key) => key).values().glom().collect(); // => [[0, 2], [1]]
   * ```
   */
  partitionBy<K, V>(this: RDD<Pair<K, V>>, partitions: number, partitionOf?: (key: K) => number): RDD<[K, V]> {
    const partitioner = choosePartitioner(partitions, partitionOf);
    return this.derive('partitionBy', [this], () => keyedLayout([this.node], partitioner, new ConcatStep()));
  }

  /**
   * Each key with all its values, which must fit in memory. To add them up, `reduceByKey` shuffles far less.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['a', 2]]).groupByKey().collect(); // => [['a', [1, 2]]]
   * ```
   */
  groupByKey<K, V>(this: RDD<Pair<K, V>>, partitions?: number): RDD<[K, V[]]> {
    return this.gatherKeys('groupByKey', [], new GroupStep(), partitions);
  }

  /**
   * Groups the records by the function's result.
   *
   * @example
   * ```ts
   * await sc.range(0, 5).groupBy((n) => n % 2).sortByKey().collect(); // => [[0, [0, 2, 4]], [1, [1, 3]]]
   * ```
   */
  groupBy<K extends Data>(keyOf: (record: T) => K, partitions?: number): RDD<[K, T[]]> {
    return this.driver.as('groupBy', () => this.keyBy(keyOf).groupByKey(partitions));
  }

  /**
   * Reduces the values of each key to one, first within each partition. The function must be associative.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['a', 2]]).reduceByKey((a, b) => a + b).collect(); // => [['a', 3]]
   * ```
   */
  reduceByKey<K, V extends Data>(
    this: RDD<Pair<K, V>>,
    fn: (a: V, b: V) => Total<V>,
    partitions?: number,
  ): RDD<[K, V]> {
    return this.combine('reduceByKey', { add: fn, merge: fn }, partitions);
  }

  /**
   * `reduceByKey` that starts, for each key in each partition, from a copy of `zero`.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 2], ['a', 3]]).foldByKey(1, (a, b) => a * b).collect(); // => [['a', 6]]
   * ```
   */
  foldByKey<K, V extends Data>(
    this: RDD<Pair<K, V>>,
    zero: V,
    fn: (a: V, b: V) => Total<V>,
    partitions?: number,
  ): RDD<[K, V]> {
    return this.driver.as('foldByKey', () => this.aggregateByKey(zero, fn as Merge<V>, fn as Merge<V>, partitions));
  }

  /**
   * Adds each key's values to a copy of `zero` within each partition, and merges the totals of the partitions.
   *
   * @example
   * ```ts
   * const pairs = sc.parallelize([['a', 'xy'], ['a', 'z']]);
   * await pairs.aggregateByKey(0, (n, text) => n + text.length, (a, b) => a + b).collect(); // => [['a', 3]]
   * ```
   */
  aggregateByKey<K, V, C extends Tuple>(
    this: RDD<Pair<K, V>>,
    zero: C,
    add: (total: C, value: V) => Total<C>,
    merge: (a: C, b: C) => Total<C>,
    partitions?: number,
  ): RDD<[K, C]>;
  aggregateByKey<K, V, C>(
    this: RDD<Pair<K, V>>,
    zero: C,
    add: (total: C, value: V) => C,
    merge: (a: C, b: C) => C,
    partitions?: number,
  ): RDD<[K, C]>;
  aggregateByKey<K, V, C>(
    this: RDD<Pair<K, V>>,
    zero: C,
    add: (total: C, value: V) => C,
    merge: (a: C, b: C) => C,
    partitions?: number,
  ): RDD<[K, C]> {
    return this.combine('aggregateByKey', { create: (value: V) => add(copyOf(zero), value), add, merge }, partitions);
  }

  /**
   * The general reduction: `create` makes a total of a key's first value, `add` adds one, and `merge` joins totals.
   *
   * @example
   * ```ts
   * const pairs = sc.parallelize([['a', 1], ['a', 2]]);
   * await pairs.combineByKey(String, (text, n) => `${text}+${n}`, (a, b) => `${a}+${b}`).collect(); // => [['a', '1+2']]
   * ```
   */
  combineByKey<K, V, C extends Data>(
    this: RDD<Pair<K, V>>,
    create: (value: V) => C,
    add: (total: C, value: V) => Total<C>,
    merge: (a: C, b: C) => Total<C>,
    partitions?: number,
  ): RDD<[K, C]> {
    return this.combine('combineByKey', { create, add, merge }, partitions);
  }

  /**
   * One of each record, compared by value.
   *
   * @example
   * ```ts
   * await sc.parallelize([{ a: 1, b: 2 }, { b: 2, a: 1 }]).distinct().count(); // => 1
   * ```
   */
  distinct(partitions?: number): RDD<T> {
    return this.driver.as('distinct', () =>
      this.map((record): [T, number] => [record, 0])
        .reduceByKey((first) => first, partitions)
        .keys(),
    );
  }

  /**
   * A job as Hadoop has it. The result is `[key, reduce(key, values)]` for each key, sorted by key.
   *
   * @example
   * ```ts
   * const counts = sc.parallelize(['b a', 'b']).mapReduce({
   *   map: (line) => line.split(' ').map((word) => [word, 1]),
   *   reduce: (word, ones) => ones.length,
   * });
   * await counts.collect(); // => [['a', 1], ['b', 2]]
   * ```
   */
  mapReduce<K extends Data, V extends Data, R extends Data>(job: MapReduce<T, K, V, R>): RDD<[K, R]> {
    const { map, combine, reduce, partitions } = job;
    checkFunction('mapReduce', reduce);
    return this.driver.as('mapReduce', () => {
      const pairs = this.flatMap(map);
      const combined = combine
        ? pairs
            .map(([key, value]): [K, [K, V]] => [key, [key, value]])
            .reduceByKey((a, b): [K, V] => [a[0], combine(a[0], [a[1], b[1]])], partitions)
            .mapValues(([, value]) => [value] as V[])
        : pairs.groupByKey(partitions);
      return combined.map(([key, values]): [K, R] => [key, reduce(key, values)]).sortByKey();
    });
  }

  /** @internal Runs a step on partitions that each hold all the records of their keys, from this RDD and the others. */
  gatherKeys<U>(name: string, others: RDD<unknown>[], step: Step, partitions?: number): RDD<U> {
    const asked = optionalPartitions(partitions);
    return this.derive(name, [this, ...others], () => {
      const parents = [this, ...others].map(({ node }) => node);
      return keyedLayout(parents, partitionerFor(parents, asked, this.driver.settings.partitions ?? 1), step);
    });
  }

  private combine<K, C>(
    name: string,
    functions: Partial<Record<keyof Aggregator, unknown>>,
    partitions?: number,
  ): RDD<[K, C]> {
    for (const fn of Object.values(functions)) checkFunction(name, fn);
    const aggregator = functions as Aggregator;
    const asked = optionalPartitions(partitions);
    const partial = this.driver.as(name, () =>
      this.through('combine before the shuffle', new PartialCombineStep(aggregator)),
    );
    return this.derive(name, [partial], () => {
      const partitioner = partitionerFor([this.node], asked, this.driver.settings.partitions ?? 1);
      return isPartitionedBy(this.node, partitioner)
        ? keyedLayout([this.node], partitioner, new CombineStep(aggregator, 'values'))
        : keyedLayout([partial.node], partitioner, new CombineStep(aggregator, 'combiners'));
    });
  }
}
