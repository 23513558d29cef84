// Operators that put partitions together, take them apart or number their records, without regard to keys.
import { checkCount, checkFunction, KindlingError } from '../errors.ts';
import { type Layout, type Lineage, oneToOne, upTo } from '../model/lineage.ts';
import { RouteByFunction, RouteInTurn } from '../model/partitioner.ts';
import {
  CartesianStep,
  ConcatStep,
  CountStep,
  NumberingStep,
  type PartitionResult,
  ZipPartitionsStep,
  ZipStep,
} from '../steps/partition-steps.ts';
import type { Route, Step, Task } from '../model/step.ts';
import type { Data } from './base.ts';
import type { RDD } from './rdd.ts';
import { SampleOperators } from './samples.ts';

/** The partitions of all the parents, one after another. */
export function unionOf(parents: Lineage[]): Layout {
  let partitions = 0;
  const dependencies = parents.map((parent) => {
    const first = partitions;
    const end = (partitions += parent.layout.partitions);
    return {
      kind: 'narrow' as const,
      parent,
      partitionsFor: (p: number) => (p >= first && p < end ? [p - first] : []),
    };
  });
  return { partitions, dependencies, step: new ConcatStep(), isUnion: true };
}

const checkPartitions = (partitions: number): number => checkCount('The number of partitions', partitions);

export abstract class PartitionOperators<T> extends SampleOperators<T> {
  /**
   * Sends each record to the partition that the function chooses: the bare exchange on which the keyed operators
   * stand. Records arrive in the order of the partitions that they came from.
   *
   * @example
   * ```ts
   * await sc.range(0, 5).shuffle((n) => n % 2, 2).glom().collect(); // => [[0, 2, 4], [1, 3]]
   * ```
   */
  shuffle(partitionOf: (record: T) => number, partitions = this.driver.defaultPartitions): RDD<T> {
    const route = new RouteByFunction(checkPartitions(partitions), checkFunction('shuffle', partitionOf));
    return this.exchange('shuffle', route, partitions);
  }

  /**
   * Deals the records evenly into that many partitions, by a shuffle.
   *
   * @example
   * ```ts
   * await sc.range(0, 4, 1, 1).repartition(2).glom().collect(); // => [[0, 2], [1, 3]]
   * ```
   */
  repartition(partitions: number): RDD<T> {
    return this.exchange('repartition', new RouteInTurn(checkPartitions(partitions)), partitions);
  }

  /**
   * Joins neighbouring partitions into fewer, with no shuffle unless one is asked for.
   *
   * @example
   * ```ts
   * await sc.range(0, 4, 1, 4).coalesce(2).glom().collect(); // => [[0, 1], [2, 3]]
   * ```
   */
  coalesce(partitions: number, shuffle = false): RDD<T> {
    if (shuffle) return this.driver.as('coalesce', () => this.repartition(partitions));
    checkPartitions(partitions);
    const parent = this.node;
    return this.derive('coalesce', [this], () => {
      const before = parent.layout.partitions;
      const after = Math.min(partitions, before);
      const startOf = (p: number): number => Math.floor((p * before) / after);
      const partitionsFor = (p: number): number[] => upTo(startOf(p + 1) - startOf(p)).map((i) => startOf(p) + i);
      return { partitions: after, dependencies: [{ kind: 'narrow', parent, partitionsFor }], step: new ConcatStep() };
    });
  }

  /**
   * The records of this RDD and then those of the other, duplicates too.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 2]).union(sc.parallelize([2])).collect(); // => [1, 2, 2]
   * ```
   */
  union<U = T>(other: RDD<U>): RDD<T | U> {
    return this.derive('union', [this, other], () => unionOf([this.node, other.node]));
  }

  /**
   * Every record of this RDD paired with every record of the other.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 2]).cartesian(sc.parallelize(['a'])).collect(); // => [[1, 'a'], [2, 'a']]
   * ```
   */
  cartesian<U>(other: RDD<U>): RDD<[T, U]> {
    return this.derive('cartesian', [this, other], () => {
      const width = other.getNumPartitions();
      return {
        partitions: this.getNumPartitions() * width,
        dependencies: [
          { kind: 'narrow', parent: this.node, partitionsFor: (p) => [Math.floor(p / width)] },
          { kind: 'narrow', parent: other.node, partitionsFor: (p) => [p % width] },
        ],
        step: new CartesianStep(),
      };
    });
  }

  /**
   * Pairs the records of two RDDs by position. Both must have as many partitions, and as many records in each.
   *
   * @example
   * ```ts
   * await sc.range(0, 2).zip(sc.parallelize(['a', 'b'])).collect(); // => [[0, 'a'], [1, 'b']]
   * ```
   */
  zip<U>(other: RDD<U>): RDD<[T, U]> {
    return this.sideBySide('zip', other, new ZipStep());
  }

  /**
   * Makes each partition from the same partition of two RDDs, which must have as many.
   *
   * @example
   * ```ts
   * await sc.range(0, 2).zipPartitions(sc.range(7, 9), (left, right) => [...right, ...left]).collect(); // => [7, 0, 8, 1]
   * ```
   */
  zipPartitions<B, U extends Data>(
    other: RDD<B>,
    fn: (left: Iterable<T>, right: Iterable<B>, task: Task) => PartitionResult<U>,
  ): RDD<U> {
    return this.sideBySide('zipPartitions', other, new ZipPartitionsStep(fn));
  }

  /**
   * Pairs each record with its position. It first counts the partitions, in a pass of its own.
   *
   * @example
   * ```ts
   * await sc.parallelize(['a', 'b']).zipWithIndex().collect(); // => [['a', 0], ['b', 1]]
   * ```
   */
  zipWithIndex(): RDD<[T, number]> {
    const counts = this.driver.as('zipWithIndex', () => this.through('count', new CountStep()));
    const starts = [0];
    const numbered = this.numbered(
      'zipWithIndex',
      () => 1,
      (partition) => starts[partition],
    );
    numbered.node.prepareWith(async () => {
      const allButLast = upTo(Math.max(0, this.getNumPartitions() - 1));
      for (const [count] of await counts.run({ partitions: allButLast, internal: true }))
        starts.push(starts.at(-1)! + count);
    });
    return numbered;
  }

  /**
   * Pairs each record with a number of its own, with no extra pass: partition k of n gives k, n + k, 2n + k, etc.
   *
   * @example
   * ```ts
   * await sc.parallelize(['a', 'b', 'c'], 2).zipWithUniqueId().values().collect(); // => [0, 1, 3]
   * ```
   */
  zipWithUniqueId(): RDD<[T, number]> {
    return this.numbered(
      'zipWithUniqueId',
      () => this.getNumPartitions(),
      (partition) => partition,
    );
  }

  private sideBySide<U>(name: string, other: RDD<unknown>, step: Step): RDD<U> {
    return this.derive(name, [this, other], () => {
      const [partitions, theirs] = [this.getNumPartitions(), other.getNumPartitions()];
      if (partitions !== theirs) {
        throw new KindlingError(
          `${name} needs RDDs with as many partitions, but these have ${partitions} and ${theirs}.`,
        );
      }
      return { partitions, dependencies: [oneToOne(this.node), oneToOne(other.node)], step };
    });
  }

  private numbered(name: string, stride: () => number, firstOf: (partition: number) => number): RDD<[T, number]> {
    return this.derive(name, [this], () => ({
      partitions: this.getNumPartitions(),
      dependencies: [oneToOne(this.node)],
      step: new NumberingStep(stride()),
      dataFor: firstOf,
    }));
  }

  private exchange(name: string, route: Route<T>, partitions: number): RDD<T> {
    return this.derive(name, [this], () => ({
      partitions,
      dependencies: [{ kind: 'shuffle', parent: this.node, route, partitions }],
      step: new ConcatStep(),
    }));
  }
}
