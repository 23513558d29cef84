// The RDDs that a context makes from the driver's own data.
import { classWithId, readingInBulk } from '@kindling/closure';
import type { Driver } from '../scheduler/driver.ts';
import { KindlingError } from '../errors.ts';
import { type Layout, Lineage, upTo } from '../model/lineage.ts';
import { DriverOnly } from '../shared/driver-only.ts';
import { type Data, optionalPartitions } from '../rdd/base.ts';
import { unionOf } from '../rdd/partitions.ts';
import { RDD } from '../rdd/rdd.ts';
import { FramesStep, RangeStep } from '../steps/source-steps.ts';
import { generateBatches } from '../values/batches.ts';
import { frameOf } from '../values/frames.ts';
import { classesInRecords } from '../values/instances.ts';

/** The positions of one of `partitions` near-equal shares of `count`. */
function shareOf(partition: number, partitions: number, count: number): [from: number, to: number] {
  return [Math.floor((partition * count) / partitions), Math.floor(((partition + 1) * count) / partitions)];
}

export abstract class Sources extends DriverOnly {
  /** @internal */
  constructor(
    /** @internal */
    readonly driver: Driver,
  ) {
    super();
  }

  /**
   * An RDD of these records, as they are now.
   *
   * @example
   * ```ts
   * await sc.parallelize(['a', 'b', 'c'], 2).glom().collect(); // => [['a'], ['b', 'c']]
   * ```
   */
  parallelize<T extends Data>(records: Iterable<T>, partitions?: number): RDD<T> {
    const count = optionalPartitions(partitions) ?? this.driver.defaultPartitions;
    if (typeof records?.[Symbol.iterator] !== 'function')
      throw new KindlingError('parallelize takes an array or another iterable.');
    const all: T[] = Array.isArray(records) ? records : [...records];
    classesInRecords();
    const frames = upTo(count).map((partition) => {
      const [from, to] = shareOf(partition, count, all.length);
      return Array.from(
        generateBatches(to - from, (i) => all[from + i]),
        (batch) => readingInBulk(() => frameOf(batch)),
      );
    });
    // The step carries the code of the records' classes to the workers.
    const step = Object.assign(new FramesStep(), { classes: classesInRecords().map(classWithId) });
    const layout = { partitions: count, dependencies: [], step, dataFor: (p: number) => frames[p] };
    return this.source('parallelize', () => layout);
  }

  /**
   * The numbers from `start` up to, but not including, `end`. With one argument, from 0 up to it.
   *
   * @example
   * ```ts
   * await sc.range(10, 0, -4).collect(); // => [10, 6, 2]
   * ```
   */
  range(start: number, end?: number, step = 1, partitions?: number): RDD<number> {
    if (end === undefined) [start, end] = [0, start];
    if (![start, end, step].every(Number.isFinite) || step === 0) {
      throw new KindlingError(`range takes finite numbers and a step other than 0, not ${start}, ${end} and ${step}.`);
    }
    const count = optionalPartitions(partitions) ?? this.driver.defaultPartitions;
    const length = Math.max(0, Math.ceil((end - start) / step));
    const dataFor = (partition: number): unknown => shareOf(partition, count, length);
    return this.source('range', () => ({
      partitions: count,
      dependencies: [],
      step: new RangeStep(start, step),
      dataFor,
    }));
  }

  /**
   * An RDD with no records, in one partition.
   *
   * @example
   * ```ts
   * await sc.emptyRDD<string>().count(); // => 0
   * ```
   */
  emptyRDD<T = never>(): RDD<T> {
    return this.driver.as('emptyRDD', () => this.parallelize<T>([], 1));
  }

  /**
   * The records of all these RDDs, one after another.
   *
   * @example
   * ```ts
   * await sc.union([sc.range(0, 2), sc.range(7, 8)]).collect(); // => [0, 1, 7]
   * ```
   */
  union<T>(rdds: readonly RDD<T>[]): RDD<T> {
    const parents = [...rdds];
    const empty = this.emptyRDD<T>();
    return parents.length === 0
      ? empty
      : empty.derive('union', parents, () => unionOf(parents.map(({ node }) => node)));
  }

  /** @internal */
  refusal(): [string, string] {
    return ['the context', 'Only the driver can make and run RDDs: take what you need from it before the function.'];
  }

  /** @internal */
  protected source<T>(name: string, decide: () => Layout): RDD<T> {
    return new RDD<T>(this.driver, new Lineage(this.driver.origin(name), [], decide));
  }
}
