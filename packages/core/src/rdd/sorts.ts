// Sorts. They are stable, and order keys as `compareKeys` does.
import { checkUnary, NO_COMPARATOR } from '../errors.ts';
import { keyedLayout, prepareOnce } from '../model/by-partitioner.ts';
import { keyOf as keyOfPair, type Pair, RangePartitioner } from '../model/partitioner.ts';
import { canBeSkimmed, KeySampleStep } from '../steps/key-sample-step.ts';
import { SortStep } from '../steps/sort-step.ts';
import type { Sample } from '../values/random.ts';
import { type Data, optionalPartitions } from './base.ts';
import { JoinOperators } from './joins.ts';
import { choosePartitioner } from './keyed.ts';
import type { RDD } from './rdd.ts';

/** With this many sampled keys for each range, the ranges differ in size by a few percent. */
const SAMPLES_PER_RANGE = 400;

export abstract class SortOperators<T> extends JoinOperators<T> {
  /**
   * Sorts pairs by key. A first pass samples the keys to give each partition a range, so some are computed twice.
   *
   * @param keyOf Gives what to sort by, for each key. The default is the key itself.
   *
   * @example
   * ```ts
   * await sc.parallelize([[10, 'a'], [9, 'b']]).sortByKey().collect(); // => [[9, 'b'], [10, 'a']]
   * ```
   */
  sortByKey<K, V>(this: RDD<Pair<K, V>>, ascending = true, partitions?: number, keyOf?: (key: K) => Data): RDD<[K, V]> {
    if (keyOf !== undefined) {
      checkUnary('sortByKey', keyOf, NO_COMPARATOR);
      const byKey = (pair: Pair<K, V>): Data => keyOf(keyOfPair(pair));
      return this.driver.as('sortByKey', () => this.sortBy(byKey, ascending, partitions) as RDD<[K, V]>);
    }
    const asked = optionalPartitions(partitions);
    const origin = this.driver.origin('sortByKey');
    return this.derive('sortByKey', [this], () => {
      const sources = Math.max(1, this.getNumPartitions());
      const ranges = new RangePartitioner(asked ?? Math.max(1, this.node.width), ascending);
      prepareOnce(ranges, async () => {
        if (ranges.partitions === 1) return;
        const size = Math.ceil((SAMPLES_PER_RANGE * ranges.partitions) / sources);
        const sample = (skims: boolean): Promise<Sample<unknown>[][]> =>
          this.driver
            .as(origin, () => this.through('sample the keys', new KeySampleStep(size, skims)))
            .run({ internal: true });
        const skims = canBeSkimmed(this.node);
        const samples = await sample(skims).catch((error: { lineNumber?: number }) => {
          // An earlier bad line may have been passed over, and the first is the one to name.
          if (skims && error.lineNumber !== undefined) return sample(false);
          throw error;
        });
        ranges.fitTo(samples.flat());
      });
      return keyedLayout([this.node], ranges, new SortStep(ascending));
    });
  }

  /**
   * Sorts the records by the function's result. An array sorts by its first element, then its second, and so on.
   *
   * @example
   * ```ts
   * await sc.parallelize(['pear', 'fig', 'kiwi']).sortBy((word) => [word.length, word]).collect(); // => ['fig', 'kiwi', 'pear']
   * ```
   */
  sortBy<K extends Data>(keyOf: (record: T) => K, ascending = true, partitions?: number): RDD<T> {
    checkUnary('sortBy', keyOf, NO_COMPARATOR);
    return this.driver.as('sortBy', () => this.keyBy(keyOf).sortByKey(ascending, partitions).values());
  }

  /**
   * `partitionBy`, with each partition sorted by key: the way to read a key's values one by one, however many.
   *
   * @param keyOf Gives what to sort by, for each key. The default is the key itself.
   * @example
   * ```ts
   * const pairs = sc.parallelize([3, 0, 1, 2]).keyBy((n) => n);
   * await pairs.repartitionAndSortWithinPartitions(2, (key) => key).keys().glom().collect(); // => [[0, 2], [1, 3]]
   * ```
   */
  repartitionAndSortWithinPartitions<K, V>(
    this: RDD<Pair<K, V>>,
    partitions = this.driver.defaultPartitions,
    partitionOf?: (key: K) => number,
    ascending = true,
    keyOf?: (key: K) => Data,
  ): RDD<[K, V]> {
    if (keyOf !== undefined) checkUnary('repartitionAndSortWithinPartitions', keyOf, NO_COMPARATOR);
    const partitioner = choosePartitioner(partitions, partitionOf);
    return this.derive('repartitionAndSortWithinPartitions', [this], () =>
      keyedLayout([this.node], partitioner, new SortStep(ascending, keyOf)),
    );
  }
}
