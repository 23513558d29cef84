// What a back end must do: run the tasks of a stage somewhere, and keep the frames that they write until a later
// stage reads them. It never sees a record or an operator. Its workers call `runTask`.
import type { Profiler } from 'node:inspector';
import type { Packed } from '@kindling/closure';
import type { InputFile, PartOptions, PendingOutput } from '@kindling/io';
import type { StageInfo, TaskAttempt, TaskMetrics } from './events.ts';
import type { FailureReport } from './failure.ts';
import type { TaskTrace } from './trace-data.ts';
import type { FramePieces } from '../values/frames.ts';

export interface Backend {
  /** How many tasks run at once. */
  readonly parallelism: number;
  /** How many of them share one process, and so one memory budget. The default is all. */
  readonly tasksPerProcess?: number;
  /** The fewest bytes that repay the start of a task. */
  readonly smallestTask: number;
  /** Set if tasks run on the driver's thread, through `runTaskInPlace`. Functions are then not packed. */
  readonly inPlace?: boolean;
  readonly remoteFiles?: RemoteFiles;
  /**
   * Resolves when every task has succeeded once. It rejects, with none of its tasks still running and nothing of
   * theirs kept, when one has failed for good or an observer has thrown.
   */
  runStage(stage: StageOrder, observer: StageObserver): Promise<void>;
  /** Ends the worker of the first task that starts in that stage, once, as if it had died. */
  killWorkerIn?(stage: number): void;
  /** Forgets a store that nothing will read again. */
  release(store: number): void;
  /** Ends all work at once. Stages that are running reject with `reason`. */
  stop(reason: Error): Promise<void>;
}

/** A broadcast on its way: plain data as a frame, anything else packed as a closure is. */
export interface SharedValue {
  id: number;
  form: 'frame' | 'packed';
  bytes: Uint8Array;
  /** The installed packages that it refers to. */
  modules: string[];
}

/** What the context asks of every task. */
export interface TaskSettings {
  /** Bytes that a task may hold before it spills. */
  taskMemory: number;
  /** Bytes of records that the driver can take. */
  resultMemory: number;
  /** Whether someone wants to hear `TaskHost.progress`. */
  progress?: boolean;
  /** Set if the driver wants a CPU profile of each task, which it writes there. */
  profileFolder?: string;
}

/** What all the tasks of a stage share. */
export interface StageCode extends TaskSettings {
  /** A packed `StagePlan`. */
  plan: Packed;
  /** The user's classes of which the stage reads instances, packed too. */
  classes?: Uint8Array;
  broadcasts: SharedValue[];
  /** From `Tracer.orderFor`, while a view is watching. */
  trace?: object;
}

export interface StageOrder {
  info: StageInfo;
  code: StageCode;
  tasks: TaskOrder[];
}

export interface StorePartition {
  store: number;
  partition: number;
}

/** One partition of one operator: read from a store, or computed by a step from earlier slices. */
export type Slice = StorePartition | { step: number; partition: number; inputs: number[]; data?: unknown };

export interface TaskOrder {
  partition: number;
  /** Inputs first. The last one is the task's output. */
  slices: Slice[];
  /** Takes the place of the stage's plan, where that has many steps which this task does not need. */
  plan?: Uint8Array;
}

/** What a worker lends to the task that it runs. */
export interface TaskHost {
  /** The frames written to that partition, in the order of the tasks that wrote them. They must not change. */
  read(from: StorePartition): Iterable<Uint8Array>;
  /** How many bytes `read` would give, if the worker knows. */
  bytesIn?(from: StorePartition): number;
  /** Tells the stage's observer how much of its input the task has read, from 0 to 1. */
  progress?(fraction: number): void;
  /** Keeps a frame for a partition of the stage's store. It copies the pieces before it returns. */
  write(partition: number, frame: FramePieces): void;
  /** A private folder for spill files. It need not exist yet. */
  scratch: string;
  /** Loads an installed package, where the driver's paths mean nothing. */
  loadModule?(specifier: string): unknown;
}

/** `TaskMetrics` as a task sends them, without the partitions to which it wrote nothing. */
export interface TaskCounts extends Pick<TaskMetrics, 'spills' | 'spilledBytes'> {
  written: Map<number, { records: number; bytes: number }>;
}

export interface TaskSuccess {
  /** The frames for the driver, when the stage ends in a result, and the size of their records. */
  result: Uint8Array[];
  resultBytes: number;
  /** A frame of [accumulator, amount] pairs. */
  updates: Uint8Array;
  /** From a task that ran in place: the accumulators that `updates` names. */
  accumulators?: { id: number }[];
  /** The ids of the user's classes of which it wrote instances. */
  classes: number[];
  /** The same, for the instances that it gave to `packRecord`. */
  packedClasses: number[];
  notices: string[];
  profile?: Profiler.Profile;
  metrics: TaskCounts;
  trace?: TaskTrace;
}

export interface TaskFailure extends FailureReport {
  trace?: TaskTrace;
}

export type TaskOutcome = TaskSuccess | { failure: TaskFailure };

export interface StageObserver {
  started(attempt: TaskAttempt): void;
  progressed?(attempt: TaskAttempt, fraction: number): void;
  /** Called once for each task, however often it was tried. */
  succeeded(attempt: TaskAttempt, outcome: TaskSuccess): void;
  /** Returns the error to reject with, should this be the last try. */
  failed(attempt: TaskAttempt, cause: TaskFailure | Error, willRetry: boolean): Error;
}

/** File systems that only the back end can reach, named by URLs. Each call blocks, as it would on a disk. */
export interface RemoteFiles {
  /** The files meant by a file, a folder or a glob. */
  list(url: string): InputFile[];
  /** Fills the start of `target` with the file's bytes from `position` on, and returns how many. */
  readAt(file: InputFile, position: number, target: Uint8Array): number;
  beginOutput(url: string, inputs: readonly string[]): PendingOutput;
  beginPart(staging: string, partition: number, options?: PartOptions): Part;
}

/** One attempt at one part of an output. It counts only once it is closed. */
export interface Part {
  write(data: string | Uint8Array): void;
  close(): void;
  /** Does nothing after `close`. */
  discard(): void;
}
