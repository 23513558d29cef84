// Operators that make each partition from the same partition of one parent, and so stay within a stage.
import { checkCount, checkUnary, KindlingError } from '../errors.ts';
import { keyOf, type Pair, valueOf } from '../model/partitioner.ts';
import { MapAsyncStep, PipeStep } from '../steps/async-steps.ts';
import { type PartitionResult, PartitionStep } from '../steps/partition-steps.ts';
import { checkIterable, FilterStep, FlatMapStep, MapStep } from '../steps/record-steps.ts';
import type { Task } from '../model/step.ts';
import { type Data, RDDBase } from './base.ts';
import type { RDD } from './rdd.ts';

export abstract class NarrowOperators<T> extends RDDBase<T> {
  /**
   * Makes one record of each.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 2, 3]).map((n) => n * 10).collect(); // => [10, 20, 30]
   * ```
   */
  map<U extends Data>(fn: (record: T) => U): RDD<U> {
    return this.through('map', new MapStep(checkUnary('map', fn)));
  }

  /**
   * Makes any number of records of each. The function returns an array, or is a generator.
   *
   * @example
   * ```ts
   * await sc.parallelize(['a b', 'c']).flatMap((line) => line.split(' ')).collect(); // => ['a', 'b', 'c']
   * ```
   */
  flatMap<U extends Data>(fn: (record: T) => Iterable<U>): RDD<U> {
    return this.through('flatMap', new FlatMapStep(checkUnary('flatMap', fn)));
  }

  /**
   * Keeps the records that pass the test. A type guard narrows their type.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, null, 3]).filter((n) => n !== null).map((n) => n + 1).collect(); // => [2, 4]
   * ```
   */
  filter<U extends T>(test: (record: T) => record is U): RDD<U>;
  filter(test: (record: T) => unknown): RDD<T>;
  filter(test: (record: T) => unknown): RDD<T> {
    return this.through('filter', new FilterStep(checkUnary('filter', test)), { keepsKeys: true });
  }

  /**
   * Makes each partition anew from its records, which can be read once. The function may be async.
   *
   * @param preservesPartitioning Promises that the keys stay as they are, which can save a later shuffle.
   * @example
   * ```ts
   * await sc.range(0, 6, 1, 2).mapPartitions((numbers) => [Math.max(...numbers)]).collect(); // => [2, 5]
   * ```
   */
  mapPartitions<U extends Data>(
    fn: (records: Iterable<T>, task: Task) => PartitionResult<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    return this.through('mapPartitions', new PartitionStep(fn), { keepsKeys: preservesPartitioning });
  }

  /**
   * `mapPartitions`, told the partition's number first.
   *
   * @example
   * ```ts
   * await sc.range(0, 3, 1, 2).mapPartitionsWithIndex((i, ns) => [[i, [...ns]]]).collect(); // => [[0, [0]], [1, [1, 2]]]
   * ```
   */
  mapPartitionsWithIndex<U extends Data>(
    fn: (partition: number, records: Iterable<T>, task: Task) => PartitionResult<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    const step = new PartitionStep<T, U>((records, task) => fn(task.partition, records, task));
    return this.through('mapPartitionsWithIndex', step, { keepsKeys: preservesPartitioning });
  }

  /**
   * `map` for a function that returns a promise. The records keep their order. `concurrency`, by default 8, is how many
   * calls may be under way in each task.
   *
   * @example
   * ```ts
   * await sc.range(0, 3).mapAsync(async (n) => n + 1, { concurrency: 2 }).collect(); // => [1, 2, 3]
   * ```
   */
  mapAsync<U extends Data>(fn: (record: T) => U | Promise<U>, { concurrency = 8 } = {}): RDD<U> {
    return this.through('mapAsync', new MapAsyncStep(fn, checkCount('concurrency', concurrency)));
  }

  /**
   * Changes the value of each pair, and keeps its key and partition.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1]]).mapValues((n) => n + 1).collect(); // => [['a', 2]]
   * ```
   */
  mapValues<K, V, U extends Data>(this: RDD<Pair<K, V>>, fn: (value: V) => U): RDD<[K, U]> {
    checkUnary('mapValues', fn);
    return this.through('mapValues', new MapStep((pair: Pair<K, V>): [K, U] => [keyOf(pair), fn(pair.at(1) as V)]), {
      keepsKeys: true,
    });
  }

  /**
   * Makes any number of values of each pair's value, each with the pair's key.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', [1, 2]]]).flatMapValues((ns) => ns).collect(); // => [['a', 1], ['a', 2]]
   * ```
   */
  flatMapValues<K, V, U extends Data>(this: RDD<Pair<K, V>>, fn: (value: V) => Iterable<U>): RDD<[K, U]> {
    checkUnary('flatMapValues', fn);
    const step = new FlatMapStep(function* (pair: Pair<K, V>): Iterable<[K, U]> {
      const key = keyOf(pair);
      for (const value of checkIterable('flatMapValues', fn(pair[1]))) yield [key, value];
    });
    return this.through('flatMapValues', step, { keepsKeys: true });
  }

  /**
   * Makes a pair of each record, with the function's result as its key.
   *
   * @example
   * ```ts
   * await sc.parallelize(['fig']).keyBy((word) => word.length).collect(); // => [[3, 'fig']]
   * ```
   */
  keyBy<K extends Data>(fn: (record: T) => K): RDD<[K, T]> {
    checkUnary('keyBy', fn);
    return this.through('keyBy', new MapStep((record: T): [K, T] => [fn(record), record]));
  }

  /**
   * The key of each pair.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['b', 2]]).keys().collect(); // => ['a', 'b']
   * ```
   */
  keys<K>(this: RDD<Pair<K, unknown>>): RDD<K> {
    return this.through('keys', new MapStep(keyOf<K>));
  }

  /**
   * The value of each pair.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['b', 2]]).values().collect(); // => [1, 2]
   * ```
   */
  values<V>(this: RDD<Pair<unknown, V>>): RDD<V> {
    return this.through('values', new MapStep(valueOf<V>));
  }

  /**
   * Each partition as one array.
   *
   * @example
   * ```ts
   * await sc.range(0, 4, 1, 2).glom().collect(); // => [[0, 1], [2, 3]]
   * ```
   */
  glom(): RDD<T[]> {
    return this.through('glom', new PartitionStep((records: Iterable<T>) => [[...records]]));
  }

  /**
   * Runs a command for each partition, with the records as lines on its input, and gives the lines that it prints.
   * No shell is involved.
   *
   * @example
   * ```ts
   * await sc.parallelize(['a', 'b']).pipe(['tr', 'a-z', 'A-Z']).collect(); // => ['A', 'B']
   * ```
   */
  pipe(command: readonly string[], env: Record<string, string> = {}): RDD<string> {
    if (!Array.isArray(command) || command.length === 0) {
      throw new KindlingError("pipe takes a command as a list of its words, such as ['grep', '-i', 'spark'].");
    }
    return this.through('pipe', new PipeStep([...command], env));
  }
}
