// The methods of an RDD are in files by family, each a class that extends the one before:
// base, narrow, samples, partitions, keyed, joins, sorts, fetches, reductions, statistics, saves, and last RDD itself.
// eslint-disable-next-line import-x/no-restricted-paths -- Only the type of `rdd.context`.
import type { BaseContext } from '../context/context.ts';
import type { Driver } from '../scheduler/driver.ts';
import { checkCount, KindlingError } from '../errors.ts';
import { describeLineage } from '../model/describe.ts';
import { type Layout, Lineage, oneToOne, type Origin } from '../model/lineage.ts';
import type { JobOptions } from '../scheduler/scheduler.ts';
import { DriverOnly } from '../shared/driver-only.ts';
import type { Step } from '../model/step.ts';
import { ConcatStep, CountStep } from '../steps/partition-steps.ts';
import type { RDD } from './rdd.ts';

/** Any value. As a constraint it makes TypeScript infer `[word, 1]` as a pair, with no `as const`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export type Data = readonly [] | readonly Data[] | {} | null | undefined | void;

/** As a constraint it makes TypeScript infer a zero such as `[0, 0]` as a tuple, and leaves `[]` and `[0]` arrays. */
export type Tuple = readonly [unknown, unknown, ...unknown[]];

/** What a reduction may return for a total of type `C`. For `[number, number]`, an array that `map` made will do. */
export type Total<C> =
  C | (C extends readonly [infer E, ...infer Rest] ? (Rest[number] extends E ? E[] : never) : never);

export abstract class RDDBase<T> extends DriverOnly {
  /** @internal */
  constructor(
    /** @internal */
    readonly driver: Driver,
    /** @internal */
    readonly node: Lineage,
  ) {
    super();
  }

  /** The context that made this RDD. */
  get context(): BaseContext {
    return this.driver.context;
  }

  /**
   * Keeps each partition when it is first computed, in memory or, past the budget, on disk. Later steps get copies.
   *
   * @example
   * ```ts
   * const squares = sc.range(0, 4).map((n) => n * n).cache();
   * [await squares.count(), await squares.sum()]; // => [4, 14]
   * ```
   */
  cache(): this {
    this.node.cache ??= {};
    return this;
  }

  /**
   * The same as `cache`. There is one storage level, memory and then disk.
   *
   * @example
   * ```ts
   * await sc.range(0, 3).persist().count(); // => 3
   * ```
   */
  persist(): this {
    return this.cache();
  }

  /**
   * Frees what `cache` kept. The RDD can still be used, and is then computed again.
   *
   * @example
   * ```ts
   * await sc.range(0, 3).cache().unpersist().count(); // => 3
   * ```
   */
  unpersist(): this {
    this.driver.scheduler.unpersist(this.node);
    return this;
  }

  /** Whether `cache` is in force. */
  get isCached(): boolean {
    return this.node.cache !== undefined;
  }

  /**
   * At the next action, keeps the records as `cache` does and forgets the lineage, which frees the shuffles behind it.
   * Unlike `checkpoint` it writes no files, and keeps instances of your classes.
   *
   * @example
   * ```ts
   * const doubled = sc.range(0, 3).map((n) => 2 * n).localCheckpoint();
   * [await doubled.sum(), doubled.toDebugString().includes('range')]; // => [6, false]
   * ```
   */
  localCheckpoint(): this {
    const { driver, node } = this;
    const origin = driver.origin('localCheckpoint');
    node.prepareWith(async () => {
      const original = new (this.constructor as typeof RDD<T>)(driver, node.twin(origin));
      const kept = driver.as(origin, () => original.through('localCheckpoint', new ConcatStep()).cache());
      await driver.as(origin, () => kept.through('count', new CountStep())).run();
      const { partitions, partitioner } = node.layout;
      kept.node.truncate({ partitions, dependencies: [], step: new ConcatStep() });
      node.truncate({ partitions, partitioner, dependencies: [oneToOne(kept.node)], step: new ConcatStep() });
    });
    return this;
  }

  /**
   * Whether an action has carried out a `checkpoint` or a `localCheckpoint`.
   *
   * @example
   * ```ts
   * const numbers = sc.range(0, 3).checkpoint();
   * [numbers.isCheckpointed(), await numbers.count(), numbers.isCheckpointed()]; // => [false, 3, true]
   * ```
   */
  isCheckpointed(): boolean {
    return this.node.truncated;
  }

  /**
   * A number that no other RDD has.
   *
   * @example
   * ```ts
   * sc.range(0, 3).id() === sc.range(0, 3).id(); // => false
   * ```
   */
  id(): number {
    return this.node.id;
  }

  /**
   * What `setName` has called it, if anything.
   *
   * @example
   * ```ts
   * sc.range(0, 3).setName('ids').name(); // => 'ids'
   * ```
   */
  name(): string | undefined {
    return this.node.label;
  }

  /**
   * Frees the output of the shuffles that lead to this RDD, as far back as any cached RDD before it. Otherwise that is
   * kept while the RDD can be reached. A later action that needs a shuffle runs it again.
   *
   * @example
   * ```ts
   * const sorted = sc.parallelize([2, 1]).sortBy((n) => n).cache();
   * await sorted.count();
   * await sorted.cleanShuffleDependencies().collect(); // => [1, 2]
   * ```
   */
  cleanShuffleDependencies(): this {
    this.driver.scheduler.dropShuffles(this.node);
    return this;
  }

  /**
   * Names the RDD in `toDebugString` and the views.
   *
   * @example
   * ```ts
   * sc.range(0, 3).setName('ids').toDebugString().includes('ids'); // => true
   * ```
   */
  setName(name: string): this {
    this.node.label = name;
    return this;
  }

  /**
   * Says how the views print a record, such as a `Block` as its rows. It is called only while a view is watching.
   *
   * @example
   * ```ts
   * await sc.range(0, 2).showAs((n) => [`record ${n}`]).collect(); // => [0, 1]
   * ```
   */
  showAs(show: (record: T) => Iterable<string>): this {
    this.node.show = show;
    return this;
  }

  /**
   * How many partitions the RDD has.
   *
   * @example
   * ```ts
   * sc.range(0, 100, 1, 4).getNumPartitions(); // => 4
   * ```
   */
  getNumPartitions(): number {
    return this.node.layout.partitions;
  }

  /**
   * The lineage, last operator first, indented at each shuffle.
   *
   * @example
   * ```ts
   * sc.range(0, 9).keyBy((n) => n % 2).groupByKey().toDebugString().split('\n').length; // => 3
   * ```
   */
  toDebugString(): string {
    return describeLineage(this.node);
  }

  /** @internal */
  refusal(): [string, string] {
    return ['an RDD', 'Join the two RDDs, or collect this one first and broadcast the result.'];
  }

  /** @internal Every operator makes its RDD here. */
  derive<U>(name: string, parents: RDDBase<unknown>[], decide: () => Layout): RDD<U> {
    for (const parent of parents) {
      if (parent?.driver !== this.driver) throw new KindlingError(`${name} takes RDDs of the same context.`);
    }
    const node = new Lineage(
      this.driver.origin(name),
      parents.map((parent) => parent.node),
      decide,
    );
    return new (this.constructor as typeof RDD<U>)(this.driver, node);
  }

  /** @internal An RDD each of whose partitions is made from the same partition of this one. */
  through<U>(name: string, step: Step<never, U>, { keepsKeys = false } = {}): RDD<U> {
    const { node } = this;
    return this.derive(name, [this], () => ({
      partitions: node.layout.partitions,
      dependencies: [oneToOne(node)],
      partitioner: keepsKeys ? node.layout.partitioner : undefined,
      step,
    }));
  }

  /** @internal Every action runs its job here. The job is named `as`, or else after this RDD's own operator. */
  run({ as = this.node.origin, ...options }: JobOptions & { as?: string | Origin } = {}): Promise<T[][]> {
    return this.driver.scheduler.runJob<T>(this.node, typeof as === 'string' ? this.driver.origin(as) : as, options);
  }
}

export function optionalPartitions(partitions: number | undefined): number | undefined {
  return partitions === undefined ? undefined : checkCount('The number of partitions', partitions);
}
