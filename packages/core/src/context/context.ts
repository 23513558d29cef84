import { resolve } from 'node:path';
import { Driver, type StartBackend } from '../scheduler/driver.ts';
import { KindlingError } from '../errors.ts';
import type { EngineEvent } from '../model/events.ts';
import { describeOperator } from '../model/task-error.ts';
import { isRemote } from '../model/remote-files.ts';
import { type ContextOptions, settingsFrom } from '../model/settings.ts';
import { RDD } from '../rdd/rdd.ts';
import { type Accumulator, type Merge, plus } from '../shared/accumulator.ts';
import { Broadcast } from '../shared/broadcast.ts';
import { Funnel } from '../shared/funnel.ts';
import { nextSharedId } from '../shared/token.ts';
import { FileSources } from './file-sources.ts';
import { CONTEXT_OPTIONS } from './known-options.ts';
import { noticeUnknownArguments, unknownOptions } from './unknown-arguments.ts';

export interface AccumulatorOptions<T> {
  /** A named accumulator of numbers shows in the views as a counter. */
  name?: string;
  /** How amounts add up. It must be associative. The default is `+`. */
  merge?: Merge<T>;
}

/** A context on any back end. `Context` adds the choice of one. */
export abstract class BaseContext extends FileSources {
  /** @internal */
  constructor(options: ContextOptions, startBackend: StartBackend) {
    super(new Driver(settingsFrom(options), startBackend));
    this.driver.context = this;
    for (const message of unknownOptions('Context', options, { names: CONTEXT_OPTIONS })) this.notice(message);
  }

  /** How many tasks run at once. */
  get parallelism(): number {
    return this.driver.backend.parallelism;
  }

  /** The partitions of a source or a shuffle that is not told a number. */
  get defaultPartitions(): number {
    return this.driver.defaultPartitions;
  }

  /** `defaultPartitions`, under its name in Spark. */
  get defaultParallelism(): number {
    return this.defaultPartitions;
  }

  /** The whole memory budget, in bytes. */
  get memory(): number {
    return this.driver.settings.memory;
  }

  /** The bytes that one task may hold. */
  get taskMemory(): number {
    return this.driver.taskMemory;
  }

  /** The fewest bytes that are worth a task of their own. Starting one costs much more on a cluster. */
  get smallestTask(): number {
    return this.driver.backend.smallestTask;
  }

  /** Whether a view is watching, for a job whose counts cost time. */
  get tracing(): boolean {
    return this.driver.tracing;
  }

  /**
   * Shares a value, as it is now, with the tasks. Each worker receives it once, where a captured variable goes with every task.
   *
   * @example
   * ```ts
   * const names = sc.broadcast(new Map([[1, 'one']]));
   * await sc.parallelize([1]).map((n) => names.value.get(n)).collect(); // => ['one']
   * ```
   */
  broadcast<T>(value: T): Broadcast<T> {
    const broadcast = new Broadcast(nextSharedId(), value);
    // It is encoded at once, so that later changes reach no task. What cannot be sent fails the action that uses it.
    if (!this.driver.backend.inPlace) broadcast.share().catch(() => {});
    return broadcast;
  }

  /**
   * A total that tasks add to, and the driver reads after an action.
   *
   * @example
   * ```ts
   * const blanks = sc.accumulator(0, 'blank lines');
   * await sc.parallelize(['a', '', '']).foreach((line) => line || blanks.add(1));
   * blanks.value; // => 2
   * ```
   */
  accumulator(initial?: number, nameOrOptions?: string | AccumulatorOptions<number>): Accumulator<number>;
  accumulator<T>(initial: T, options: AccumulatorOptions<T> & { merge: Merge<T> }): Accumulator<T>;
  accumulator(initial = 0, nameOrOptions: string | AccumulatorOptions<number> = {}): Accumulator<number> {
    const { name, merge = plus } = typeof nameOrOptions === 'string' ? { name: nameOrOptions } : nameOrOptions;
    if (merge === plus && !['number', 'bigint'].includes(typeof initial)) {
      throw new KindlingError('An accumulator of anything but numbers needs { merge: (total, amount) => … }.');
    }
    return this.driver.accumulator(initial, merge, (value) => {
      if (name !== undefined && typeof value === 'number') this.driver.emit({ type: 'counter', name, value });
    });
  }

  /**
   * Counts what is left after each of a row of filters. The views draw it.
   *
   * @example
   * ```ts
   * const funnel = sc.funnel('numbers', ['all', 'even']);
   * await sc.range(0, 10).foreach((n) => {
   *   funnel.add('all');
   *   if (n % 2 === 0) funnel.add('even');
   * });
   * funnel.count('even'); // => 5
   * ```
   */
  funnel<const Step extends string>(name: string, steps: readonly Step[]): Funnel<Step> {
    const tell = (): void =>
      this.driver.emit({
        type: 'funnel',
        name,
        steps: steps.map((step) => ({ name: step, count: funnel.count(step) })),
      });
    const funnel = new Funnel<Step>(new Map(steps.map((step) => [step, this.driver.accumulator(0, plus, tell)])));
    return funnel;
  }

  /**
   * Shows the views something that the driver computed, such as an order of terms. `rows` is called only while a view
   * is watching, and only its first rows are read.
   *
   * @example
   * ```ts
   * const commonest = await sc.parallelize(['b', 'a', 'b']).countByValue();
   * sc.exhibit('Counts', () => Array.from(commonest, ([word, count]) => `${word}: ${count}`));
   * ```
   */
  exhibit(title: string, rows: () => Iterable<string>): void {
    const { tracer } = this.driver.scheduler;
    if (tracer) this.driver.emit(tracer.exhibit(title, rows()));
  }

  /**
   * Names a part of a job. The RDDs made in it, and its actions, carry the name in the progress line and the views.
   *
   * @example
   * ```ts
   * await sc.phase('counting', () => sc.range(0, 3).count()); // => 3
   * ```
   */
  async phase<R>(name: string, body: () => R | Promise<R>): Promise<R> {
    this.driver.emit({ type: 'phase-start', phase: name });
    try {
      return await this.driver.phases.run(name, body);
    } finally {
      this.driver.emit({ type: 'phase-end', phase: name });
    }
  }

  /**
   * Makes one operator out of several. Errors and views show the RDDs and actions in `body`, which may be async, under
   * this name and at the caller's line. Call it before the first `await` of your function, while that line is known.
   * A `KindlingError` that it throws gets the name and the line before its message.
   *
   * @example
   * ```ts
   * const evens = (numbers: RDD<number>) => numbers.context.operator('evens', () => numbers.filter((n) => n % 2 === 0));
   * evens(sc.range(0, 4)).toDebugString().includes('evens'); // => true
   * ```
   */
  operator<R>(name: string, body: () => R): R {
    const { libraryCall } = this.driver;
    if (libraryCall.getStore()) return body();
    const origin = this.driver.origin(name);
    const withPlace = (error: unknown): never => {
      if (error instanceof KindlingError && error.name === 'KindlingError') {
        error.message = `${describeOperator({ name, site: origin.site() })}: ${error.message}`;
      }
      throw error;
    };
    try {
      const result = libraryCall.run(origin, body);
      return result instanceof Promise ? (result.catch(withPlace) as R) : result;
    } catch (error) {
      return withPlace(error);
    }
  }

  /**
   * Tells the user something, once. It goes to standard error unless a listener is attached.
   *
   * @example
   * ```ts
   * const told: string[] = [];
   * sc.on((event) => event.type === 'notice' && told.push(event.message));
   * sc.notice('Two prices are missing.');
   * told; // => ['Two prices are missing.']
   * ```
   */
  notice(message: string): void {
    this.driver.emit({ type: 'notice', message });
  }

  /**
   * Listens to all that the context does. It returns the function that ends the listening.
   *
   * @example
   * ```ts
   * let stages = 0;
   * const stopListening = sc.on((event) => event.type === 'stage-start' && stages++);
   * await sc.range(0, 9).distinct().count();
   * stopListening();
   * stages; // => 2
   * ```
   */
  on(listener: (event: EngineEvent) => void): () => void {
    this.driver.listeners.add(listener);
    return () => void this.driver.listeners.delete(listener);
  }

  /**
   * Where `checkpoint` writes. On a cluster, every node must see the folder, or it is on `hdfs://`.
   *
   * @example
   * ```ts
   * sc.setCheckpointDir('checkpoints');
   * await sc.range(0, 3).checkpoint().count();
   * await sc.objectFile('checkpoints/*').collect(); // => [0, 1, 2]
   * ```
   */
  setCheckpointDir(folder: string): void {
    this.driver.checkpointFolder = isRemote(folder) ? folder.replace(/\/+$/, '') : resolve(folder);
  }

  /**
   * Ends the workers, also in mid-task, and removes the scratch files. Actions that are waiting reject.
   *
   * @example
   * ```ts
   * const own = new Context();
   * await own.stop();
   * await own.range(0, 3).count().catch((error) => error.message); // => 'The context was stopped.'
   * ```
   */
  stop(): Promise<void> {
    return this.driver.stop();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Context (${this.driver.settings.master})`;
  }
}

noticeUnknownArguments(BaseContext.prototype);
noticeUnknownArguments(RDD.prototype);
