import { AsyncLocalStorage } from 'node:async_hooks';
import { getHeapStatistics } from 'node:v8';
import { callSite } from '@kindling/closure';
import { Scratch } from '@kindling/io';
// eslint-disable-next-line import-x/no-restricted-paths -- Only the type of `rdd.context`.
import type { BaseContext } from '../context/context.ts';
import type { Backend } from '../model/backend.ts';
import { KindlingError } from '../errors.ts';
import type { Emit, EngineEvent, TaskProgressed } from '../model/events.ts';
import type { Origin } from '../model/lineage.ts';
import { makeProfileFolder } from './save-profile.ts';
import { Scheduler } from './scheduler.ts';
import { MEMORY_SHARES, type Settings } from '../model/settings.ts';
import { Accumulator, type Merge } from '../shared/accumulator.ts';
import { taskInPlace } from '../shared/in-place.ts';
import { nextSharedId } from '../shared/token.ts';
import type { Tracer } from '../model/tracing.ts';

export type StartBackend = (settings: Settings, scratch: Scratch) => Backend;

/** What a context and all its RDDs share, behind the public API. */
export class Driver {
  readonly scratch = new Scratch();
  readonly backend: Backend;
  readonly scheduler: Scheduler;
  readonly listeners = new Set<(event: EngineEvent) => void>();
  readonly phases = new AsyncLocalStorage<string>();
  /** The `sc.operator` that is running, if any. */
  readonly libraryCall = new AsyncLocalStorage<Origin>();
  /** Set by the context that made this driver. */
  context!: BaseContext;
  checkpointFolder?: string;
  /** While this is set, tasks report how far they have come, which costs a little. */
  onProgress?: (progress: TaskProgressed) => void;
  private readonly startedAt = process.hrtime.bigint();
  private readonly noticed = new Set<string>();
  private outerCall?: Origin;
  private stopping?: Promise<void>;

  constructor(
    readonly settings: Settings,
    startBackend: StartBackend,
  ) {
    if (settings.profile !== undefined) makeProfileFolder(settings.profile);
    this.backend = startBackend(settings, this.scratch);
    this.scheduler = new Scheduler(this.backend, this.emit, () => ({
      taskMemory: this.taskMemory,
      resultMemory: Math.min(settings.memory, getHeapStatistics().heap_size_limit) * MEMORY_SHARES.result,
      progress: this.onProgress !== undefined,
      profileFolder: settings.profile,
    }));
  }

  /** Whether a view is watching the records. */
  get tracing(): boolean {
    return this.scheduler.tracer !== undefined;
  }

  /** From now on, the events of tasks carry some of their records. */
  startTracing(tracer: Tracer): void {
    this.scheduler.tracer = tracer;
  }

  get defaultPartitions(): number {
    return this.settings.partitions ?? Math.max(2, this.backend.parallelism);
  }

  get taskMemory(): number {
    const { parallelism, tasksPerProcess = parallelism } = this.backend;
    return Math.floor((this.settings.memory * MEMORY_SHARES.tasks) / tasksPerProcess);
  }

  readonly emit: Emit = (happening) => {
    if (happening.type === 'task-progress') return this.onProgress?.(happening);
    if (happening.type === 'notice') {
      // A file that is read twice has the same things to tell.
      if (this.noticed.has(happening.message)) return;
      this.noticed.add(happening.message);
      if (this.listeners.size === 0) console.warn(happening.message);
    }
    const event = Object.assign(happening, { time: Number(process.hrtime.bigint() - this.startedAt) / 1e6 });
    for (const listener of this.listeners) listener(event);
  };

  /** Where the user is calling the method `name`. */
  origin(name: string): Origin {
    if (taskInPlace.getStore()) {
      throw new KindlingError(
        `A task called ${name}, but only the driver can make and run RDDs. Join the two RDDs, or collect one first and broadcast the result.`,
      );
    }
    if (this.outerCall) return { ...this.outerCall, part: name === this.outerCall.name ? undefined : name };
    const phase = this.phases.getStore();
    const library = this.libraryCall.getStore();
    return library ? { ...library, part: name, phase } : { name, phase, site: callSite() };
  }

  /** Runs a method that is made of others, so that errors and views name it and not them. */
  as<R>(call: string | Origin, build: () => R): R {
    if (this.outerCall) return build();
    this.outerCall = typeof call === 'string' ? this.origin(call) : call;
    try {
      return build();
    } finally {
      this.outerCall = undefined;
    }
  }

  accumulator<T>(initial: T, merge: Merge<T>, onChange?: (value: T) => void): Accumulator<T> {
    return new Accumulator(nextSharedId(), initial, merge, onChange);
  }

  stop(): Promise<void> {
    return (this.stopping ??= this.backend
      .stop(new KindlingError('The context was stopped.'))
      .finally(() => this.scratch.remove()));
  }
}
