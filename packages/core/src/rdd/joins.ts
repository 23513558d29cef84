// Operators that match the keys, or the whole records, of two RDDs.
import { KindlingError } from '../errors.ts';
import type { Pair } from '../model/partitioner.ts';
import { GroupStep } from '../steps/group-step.ts';
import { JoinStep } from '../steps/join-step.ts';
import type { Data } from './base.ts';
import { KeyedOperators } from './keyed.ts';
import type { RDD } from './rdd.ts';

/** Each distinct record as a key. */
function asKeys<T>(rdd: RDD<T>, partitions?: number): RDD<[T, boolean]> {
  return rdd.map((record): [T, boolean] => [record, true]).reduceByKey((first) => first, partitions);
}

export abstract class JoinOperators<T> extends KeyedOperators<T> {
  /**
   * Each key of either RDD, with its values in this one and its values in the other.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['a', 2]]).cogroup(sc.parallelize([['a', 'x']])).collect(); // => [['a', [[1, 2], ['x']]]]
   * ```
   */
  cogroup<K, V, W extends Data>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    partitions?: number,
  ): RDD<[K, [V[], W[]]]> {
    return this.gatherKeys('cogroup', [other], new GroupStep(), partitions);
  }

  /**
   * `cogroup` for any number of RDDs: each key, with its values in each of them.
   *
   * @example
   * ```ts
   * const [a, b, c] = [1, 2, 3].map((n) => sc.parallelize([['k', n]]));
   * await a.groupWith(b, c).collect(); // => [['k', [[1], [2], [3]]]]
   * ```
   */
  groupWith<K, V, W extends [unknown, ...unknown[]]>(
    this: RDD<Pair<K, V>>,
    ...others: { [I in keyof W]: RDD<Pair<K, W[I]>> }
  ): RDD<[K, [V[], ...{ [I in keyof W]: W[I][] }]]> {
    if (others.length === 0)
      throw new KindlingError('groupWith takes at least one other RDD. For one alone, use groupByKey.');
    return this.gatherKeys('groupWith', others, new GroupStep());
  }

  /**
   * Every value of this RDD with every value of the other that has its key. The other's values are the ones held
   * in memory, so put the smaller RDD there.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['b', 2]]).join(sc.parallelize([['a', 'x']])).collect(); // => [['a', [1, 'x']]]
   * ```
   */
  join<K, V, W extends Data>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, W>>, partitions?: number): RDD<[K, [V, W]]> {
    return this.gatherKeys('join', [other], new JoinStep({ left: false, right: false }), partitions);
  }

  /**
   * `join`, and the pairs of this RDD that have no partner, with `null` for it.
   *
   * @example
   * ```ts
   * await sc.parallelize([['b', 2]]).leftOuterJoin(sc.parallelize([['a', 'x']])).collect(); // => [['b', [2, null]]]
   * ```
   */
  leftOuterJoin<K, V, W extends Data>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    partitions?: number,
  ): RDD<[K, [V, W | null]]> {
    return this.gatherKeys('leftOuterJoin', [other], new JoinStep({ left: true, right: false }), partitions);
  }

  /**
   * `join`, and the pairs of the other RDD that have no partner, with `null` for it.
   *
   * @example
   * ```ts
   * await sc.parallelize([['b', 2]]).rightOuterJoin(sc.parallelize([['a', 'x']])).collect(); // => [['a', [null, 'x']]]
   * ```
   */
  rightOuterJoin<K, V, W extends Data>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    partitions?: number,
  ): RDD<[K, [V | null, W]]> {
    return this.gatherKeys('rightOuterJoin', [other], new JoinStep({ left: false, right: true }), partitions);
  }

  /**
   * `join`, and the pairs of both RDDs that have no partner, with `null` for it.
   *
   * @example
   * ```ts
   * const joined = sc.parallelize([['b', 2]]).fullOuterJoin(sc.parallelize([['a', 'x']]));
   * await joined.sortByKey().collect(); // => [['a', [null, 'x']], ['b', [2, null]]]
   * ```
   */
  fullOuterJoin<K, V, W extends Data>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<K, W>>,
    partitions?: number,
  ): RDD<[K, [V | null, W | null]]> {
    return this.gatherKeys('fullOuterJoin', [other], new JoinStep({ left: true, right: true }), partitions);
  }

  /**
   * The pairs whose key the other RDD does not have.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['b', 2]]).subtractByKey(sc.parallelize([['a', 9]])).collect(); // => [['b', 2]]
   * ```
   */
  subtractByKey<K, V>(this: RDD<Pair<K, V>>, other: RDD<Pair<K, unknown>>, partitions?: number): RDD<[K, V]> {
    return this.driver.as('subtractByKey', () =>
      this.leftOuterJoin(asKeys(other.keys(), partitions), partitions)
        .filter(([, [, found]]) => !found)
        .mapValues(([value]) => value),
    );
  }

  /**
   * The records that the other RDD does not have, duplicates too.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 1, 2]).subtract(sc.parallelize([2])).collect(); // => [1, 1]
   * ```
   */
  subtract(other: RDD<T>, partitions?: number): RDD<T> {
    const mark = (record: T): [T, number] => [record, 0];
    return this.driver.as('subtract', () => this.map(mark).subtractByKey(other.map(mark), partitions).keys());
  }

  /**
   * The records that both RDDs have, each once.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 1, 2]).intersection(sc.parallelize([1, 3])).collect(); // => [1]
   * ```
   */
  intersection(this: RDD<T>, other: RDD<T>, partitions?: number): RDD<T> {
    return this.driver.as('intersection', () =>
      asKeys(this, partitions).join(asKeys(other, partitions), partitions).keys(),
    );
  }
}
