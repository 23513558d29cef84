// Actions that bring records to the driver.
import { checkCount, checkUnary, KindlingError, NO_COMPARATOR } from '../errors.ts';
import { whenPrepared } from '../model/by-partitioner.ts';
import { upTo } from '../model/lineage.ts';
import { keyOf, type Pair } from '../model/partitioner.ts';
import { concat } from '../scheduler/run-stage.ts';
import { CountStep, PartitionStep, TakeStep } from '../steps/partition-steps.ts';
import { best } from '../values/best.ts';
import { mapByValue } from '../values/map-by-value.ts';
import { compareKeys } from '../values/order.ts';
import { freshSeed, randomFor, samplePositions, shuffleInPlace } from '../values/random.ts';
import type { RDD } from './rdd.ts';
import { SortOperators } from './sorts.ts';

export function emptyRefusal(action: string): KindlingError {
  return new KindlingError(`${action} needs at least one record, but the RDD is empty.`);
}

export abstract class FetchActions<T> extends SortOperators<T> {
  /**
   * All the records, in the order of the partitions. They must fit in half of the memory budget.
   *
   * @example
   * ```ts
   * await sc.range(0, 3).collect(); // => [0, 1, 2]
   * ```
   */
  async collect(): Promise<T[]> {
    return concat(await this.run({ as: 'collect' }));
  }

  /**
   * The pairs as a `Map`. Of several values of a key, the last stays. It finds array, object and date keys by value.
   *
   * @example
   * ```ts
   * (await sc.parallelize([['a', 1], ['b', 2]]).collectAsMap()).get('b'); // => 2
   * ```
   */
  async collectAsMap<K, V>(this: RDD<Pair<K, V>>): Promise<Map<K, V>> {
    const pairs = await this.driver.as('collectAsMap', () => this.collect());
    for (const pair of pairs) keyOf(pair);
    return mapByValue(pairs);
  }

  /**
   * The first `count` records. It reads one partition, and more only while it has too few.
   *
   * @example
   * ```ts
   * await sc.range(0, 1e12).take(2); // => [0, 1]
   * ```
   */
  async take(count: number): Promise<T[]> {
    checkCount('The count for take', count, 0);
    return this.takeFirst(count, false);
  }

  /**
   * The first record.
   *
   * @example
   * ```ts
   * await sc.range(5, 9).first(); // => 5
   * ```
   */
  async first(): Promise<T> {
    const taken = await this.driver.as('first', () => this.take(1));
    if (taken.length === 0) throw emptyRefusal('first');
    return taken[0];
  }

  /**
   * Whether there are no records.
   *
   * @example
   * ```ts
   * await sc.range(0, 9).filter((n) => n > 9).isEmpty(); // => true
   * ```
   */
  async isEmpty(): Promise<boolean> {
    return (await this.driver.as('isEmpty', () => this.map(() => 0).take(1))).length === 0;
  }

  /**
   * The `count` smallest records, smallest first.
   *
   * @param keyOf What to compare, if not the record itself.
   * @example
   * ```ts
   * await sc.parallelize([10, 2, 33]).takeOrdered(2); // => [2, 10]
   * ```
   */
  takeOrdered(count: number, keyOf?: (record: T) => unknown): Promise<T[]> {
    return this.takeBest('takeOrdered', count, 1, keyOf);
  }

  /**
   * The `count` largest records, largest first.
   *
   * @param keyOf What to compare, if not the record itself.
   * @example
   * ```ts
   * await sc.parallelize(['fig', 'apple', 'kiwi']).top(2, (word) => word.length); // => ['apple', 'kiwi']
   * ```
   */
  top(count: number, keyOf?: (record: T) => unknown): Promise<T[]> {
    return this.takeBest('top', count, -1, keyOf);
  }

  /**
   * `count` records drawn at random, in random order. Without replacement, no more than there are.
   *
   * @example
   * ```ts
   * new Set(await sc.range(0, 100).takeSample(false, 5)).size; // => 5
   * ```
   */
  async takeSample(withReplacement: boolean, count: number, seed = freshSeed()): Promise<T[]> {
    checkCount('The count for takeSample', count, 0);
    const origin = this.driver.origin('takeSample');
    const sizes = concat(
      await this.driver.as(origin, () => this.through('count', new CountStep())).run({ internal: true }),
    );
    const starts = [0];
    for (const size of sizes) starts.push(starts.at(-1)! + size);
    const random = randomFor(seed, -1);
    const copiesAt = samplePositions(starts.at(-1)!, count, withReplacement, random);
    const step = new PartitionStep<T, T>(function* (records, task) {
      let position = starts[task.partition];
      for (const record of records) for (let copies = copiesAt.get(position++) ?? 0; copies > 0; copies--) yield record;
    });
    return shuffleInPlace(concat(await this.driver.as(origin, () => this.through('takeSample', step)).run()), random);
  }

  /**
   * The values of one key. Where the key's partition is known, only that one is read.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['b', 2], ['a', 3]]).lookup('a'); // => [1, 3]
   * ```
   */
  async lookup<K, V>(this: RDD<Pair<K, V>>, key: K): Promise<V[]> {
    const values = this.driver.as('lookup', () => this.filter((pair) => compareKeys(keyOf(pair), key) === 0).values());
    const { partitioner } = this.node.layout;
    if (partitioner) await whenPrepared(partitioner);
    return concat(await values.run({ partitions: partitioner && [partitioner.partitionOf(key)] }));
  }

  /**
   * The records one by one, with one partition at a time on the driver. `for await (const record of rdd)` is the same.
   *
   * @example
   * ```ts
   * let sum = 0;
   * for await (const n of sc.range(0, 4).toLocalIterator()) sum += n;
   * sum; // => 6
   * ```
   */
  toLocalIterator(): AsyncIterableIterator<T> {
    const origin = this.driver.origin('toLocalIterator');
    return (async function* (rdd: FetchActions<T>) {
      for (const partition of upTo(rdd.getNumPartitions()))
        yield* (await rdd.run({ as: origin, partitions: [partition] }))[0];
    })(this);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return this.toLocalIterator();
  }

  /** @internal */
  async takeFirst(count: number, internal: boolean): Promise<T[]> {
    const origin = this.driver.origin('take');
    const unread = upTo(this.getNumPartitions());
    let taken: T[] = [];
    for (let width = 1; taken.length < count && unread.length > 0; width *= 4) {
      const heads = this.driver.as(origin, () => this.through('take', new TakeStep<T>(count - taken.length)));
      taken = concat([taken, ...(await heads.run({ partitions: unread.splice(0, width), internal }))]);
    }
    return taken.slice(0, count);
  }

  /** @internal */
  async takeBest(action: string, count: number, direction: number, keyOf?: (record: T) => unknown): Promise<T[]> {
    checkCount(`The count for ${action}`, count, 0);
    if (keyOf) checkUnary(action, keyOf, NO_COMPARATOR);
    const step = new PartitionStep<T, T>((records) => best(records, count, direction, keyOf));
    return best(concat(await this.through(action, step).run()), count, direction, keyOf);
  }
}
