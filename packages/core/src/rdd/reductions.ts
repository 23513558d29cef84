// Actions that reduce each partition on the workers, and the partitions' results on the driver.
import { checkCount, checkFunction, KindlingError } from '../errors.ts';
import type { Pair } from '../model/partitioner.ts';
import { plus } from '../shared/accumulator.ts';
import { CountStep, PartitionStep } from '../steps/partition-steps.ts';
import type { Task } from '../model/step.ts';
import { copyOf } from '../values/msgpack.ts';
import type { Data, Total, Tuple } from './base.ts';
import { emptyRefusal, FetchActions } from './fetches.ts';
import type { RDD } from './rdd.ts';

/** Reduces each partition to one record, or to none if it is empty. */
function reducePartitions<T>(rdd: FetchActions<T>, fn: (a: T, b: T) => T): RDD<T> {
  checkFunction('reduce', fn);
  return rdd.mapPartitions((records) => {
    const total: T[] = [];
    for (const record of records) total[0] = total.length === 0 ? record : fn(total[0], record);
    return total;
  });
}

function aggregatePartitions<T, C>(rdd: FetchActions<T>, zero: C, add: (total: C, record: T) => C): RDD<C> {
  checkFunction('aggregate', add);
  return rdd.mapPartitions((records) => {
    let total = copyOf(zero);
    for (const record of records) total = add(total, record);
    return [total];
  });
}

/** Merges neighbouring partitions' results on the workers, in up to `depth - 1` shuffles, so that the driver gets few. */
function mergeInTree<C>(partials: RDD<C>, merge: (a: C, b: C) => C, depth: number): RDD<C> {
  const fanIn = Math.max(2, Math.ceil(partials.getNumPartitions() ** (1 / checkCount('depth', depth))));
  while (partials.getNumPartitions() > fanIn) {
    const addressed = partials.mapPartitionsWithIndex((from, totals) =>
      Array.from(totals, (total): [number, C] => [Math.floor(from / fanIn), total]),
    );
    const fewer = Math.ceil(partials.getNumPartitions() / fanIn);
    partials = reducePartitions(addressed.shuffle(([to]) => to, fewer).values(), merge);
  }
  return partials;
}

export abstract class ReduceActions<T> extends FetchActions<T> {
  /**
   * How many records there are.
   *
   * @example
   * ```ts
   * await sc.range(0, 1000).count(); // => 1000
   * ```
   */
  async count(): Promise<number> {
    return (await this.through('count', new CountStep()).run()).flat().reduce(plus, 0);
  }

  /**
   * How many pairs each key has.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 5], ['a', 7]]).countByKey(); // => new Map([['a', 2]])
   * ```
   */
  async countByKey<K>(this: RDD<Pair<K, unknown>>): Promise<Map<K, number>> {
    return this.driver.as('countByKey', () =>
      this.mapValues(() => 1)
        .reduceByKey(plus)
        .collectAsMap(),
    );
  }

  /**
   * How often each record occurs.
   *
   * @example
   * ```ts
   * await sc.parallelize(['a', 'b', 'a']).countByValue(); // => new Map([['a', 2], ['b', 1]])
   * ```
   */
  async countByValue(): Promise<Map<T, number>> {
    return this.driver.as('countByValue', () =>
      this.map((record): [T, number] => [record, 1])
        .reduceByKey(plus)
        .collectAsMap(),
    );
  }

  /**
   * `reduceByKey`, with the result as a `Map` on the driver.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 5], ['a', 7]]).reduceByKeyLocally((a, b) => a + b); // => new Map([['a', 12]])
   * ```
   */
  async reduceByKeyLocally<K, V extends Data>(this: RDD<Pair<K, V>>, fn: (a: V, b: V) => Total<V>): Promise<Map<K, V>> {
    return this.driver.as('reduceByKeyLocally', () => this.reduceByKey(fn).collectAsMap());
  }

  /**
   * Reduces the records to one, with a function that is associative.
   *
   * @example
   * ```ts
   * await sc.range(1, 5).reduce((a, b) => a * b); // => 24
   * ```
   */
  async reduce(fn: (a: T, b: T) => T, ...noInitialValue: []): Promise<T> {
    if (noInitialValue.length > 0) {
      throw new KindlingError('reduce takes no initial value. Use fold(zero, fn), or aggregate(zero, add, merge).');
    }
    return this.driver.as('reduce', () => this.treeReduce(fn, 1));
  }

  /**
   * `reduce`, with the partitions' results merged on the workers in a tree of that depth.
   *
   * @example
   * ```ts
   * await sc.range(0, 100, 1, 9).treeReduce((a, b) => a + b); // => 4950
   * ```
   */
  async treeReduce(fn: (a: T, b: T) => T, depth = 2): Promise<T> {
    const totals = await this.driver.as('treeReduce', () =>
      mergeInTree(reducePartitions(this, fn), fn, depth).collect(),
    );
    if (totals.length === 0) throw emptyRefusal('reduce');
    return totals.reduce((a, b) => fn(a, b));
  }

  /**
   * `reduce` that starts from a copy of `zero`: in each partition, and once more on the driver.
   *
   * @example
   * ```ts
   * await sc.emptyRDD<number>().fold(0, (a, b) => a + b); // => 0
   * ```
   */
  async fold(zero: T, fn: (a: T, b: T) => T): Promise<T> {
    return this.driver.as('fold', () => this.aggregate(zero, fn, fn));
  }

  /**
   * Adds each partition's records to a copy of `zero`, and merges the totals. They may be of another type.
   *
   * @example
   * ```ts
   * await sc.parallelize(['ab', 'c']).aggregate(0, (n, word) => n + word.length, (a, b) => a + b); // => 3
   * ```
   */
  aggregate<C extends Tuple>(
    zero: C,
    add: (total: C, record: T) => Total<C>,
    merge: (a: C, b: C) => Total<C>,
  ): Promise<C>;
  aggregate<C>(zero: C, add: (total: C, record: T) => C, merge: (a: C, b: C) => C): Promise<C>;
  async aggregate<C>(zero: C, add: (total: C, record: T) => C, merge: (a: C, b: C) => C): Promise<C> {
    return this.driver.as('aggregate', () => this.treeAggregate(zero, add, merge, 1));
  }

  /**
   * `aggregate`, with the partitions' totals merged on the workers in a tree of that depth.
   *
   * @example
   * ```ts
   * await sc.range(0, 100, 1, 9).treeAggregate(0, (n) => n + 1, (a, b) => a + b); // => 100
   * ```
   */
  treeAggregate<C extends Tuple>(
    zero: C,
    add: (total: C, record: T) => Total<C>,
    merge: (a: C, b: C) => Total<C>,
    depth?: number,
  ): Promise<C>;
  treeAggregate<C>(zero: C, add: (total: C, record: T) => C, merge: (a: C, b: C) => C, depth?: number): Promise<C>;
  async treeAggregate<C>(zero: C, add: (total: C, record: T) => C, merge: (a: C, b: C) => C, depth = 2): Promise<C> {
    checkFunction('aggregate', merge);
    const totals = await this.driver.as('treeAggregate', () =>
      mergeInTree(aggregatePartitions(this, zero, add), merge, depth).collect(),
    );
    return totals.reduce((a, b) => merge(a, b), copyOf(zero));
  }

  /**
   * Calls the function on each record, on the workers, and waits for it if it is async.
   *
   * @example
   * ```ts
   * const total = sc.accumulator(0);
   * await sc.range(0, 4).foreach((n) => total.add(n));
   * total.value; // => 6
   * ```
   */
  async foreach(fn: (record: T) => unknown): Promise<void> {
    return this.driver.as('foreach', () =>
      this.foreachPartition(async (records) => {
        for (const record of records) {
          const done = fn(record);
          if (done instanceof Promise) await done;
        }
      }),
    );
  }

  /**
   * `foreach`, as an array spells it.
   *
   * @example
   * ```ts
   * const total = sc.accumulator(0);
   * await sc.range(0, 4).forEach((n) => total.add(n));
   * total.value; // => 6
   * ```
   */
  forEach(fn: (record: T) => unknown): Promise<void> {
    return this.foreach(fn);
  }

  /**
   * Calls the function on each partition, on the workers, and waits for it if it is async.
   *
   * @example
   * ```ts
   * const longest = sc.accumulator(0, { merge: Math.max });
   * await sc.range(0, 5, 1, 2).foreachPartition((numbers) => longest.add([...numbers].length));
   * longest.value; // => 3
   * ```
   */
  async foreachPartition(fn: (records: Iterable<T>, task: Task) => unknown): Promise<void> {
    const step = new PartitionStep<T, never>(async (records, task) => {
      await fn(records, task);
      return [];
    });
    await this.through('foreachPartition', step).run();
  }
}
