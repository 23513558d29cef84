// How a view follows records through a run. Core calls these at a few points, and `packages/trace` implements them.
import type { Batches } from '../values/batches.ts';
import type { StorePartition } from './backend.ts';
import type { Emit, StageInfo } from './events.ts';
import type { StageOutput, StagePlan } from './stage-plan.ts';
import type { Route, Step } from './step.ts';
import type { TaskTrace } from './trace-data.ts';

/** The store of a shuffle or a cache. The object lives as long as an RDD can read the store. */
export interface TracedStore {
  id: number;
  shuffle?: object;
}

/** The driver's half. */
export interface Tracer {
  /** The worker's half, which travels with each stage. `order` is what `orderFor` gave. */
  readonly inTask: new (order: never, partition: number) => TaskTracer;
  /** What the tasks of a stage need in order to trace, as plain data. */
  orderFor(stage: StageInfo, reads: TracedStore[]): object;
  taskWrote(store: TracedStore, partition: number, trace: TaskTrace): void;
  /** Is awaited, so that a view can hold the job up. */
  afterStage(): Promise<void>;
  /** The event for `sc.exhibit`. */
  exhibit(title: string, rows: Iterable<string>): Parameters<Emit>[0];
}

/** The worker's half. Each method gives a stand-in that does the same, and looks at the records as they pass. */
export interface TaskTracer {
  readonly trace: TaskTrace;
  watchRead(from: StorePartition, batches: Batches<unknown>): Batches<unknown>;
  watchStep(
    planned: StagePlan['steps'][number],
    partition: number,
    inputs: Batches<unknown>[],
    compute: (step: Step) => Promise<Batches<unknown>>,
  ): Promise<Batches<unknown>>;
  watchRoute(output: StageOutput, batches: Batches<unknown>): Route | undefined;
}
