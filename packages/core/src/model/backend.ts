// What a back end must do: run the tasks of a stage somewhere, and keep the frames that they write until a later
// stage reads them. It never sees a record or an operator. Its workers call `runTask`.
import type { Packed } from '@kindling/closure';
import type { InputFile, PendingOutput } from '@kindling/io';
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
  readonly remoteFiles?: RemoteFiles;
  /**
   * Resolves when every task has succeeded once. It rejects, with none of its tasks still running and nothing of
   * theirs kept, when one has failed for good or an observer has thrown.
   */
  runStage(stage: StageOrder, observer: StageObserver): Promise<void>;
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

/** What all the tasks of a stage share. */
export interface StageCode {
  /** A packed `StagePlan`. */
  plan: Packed;
  broadcasts: SharedValue[];
  /** Bytes that a task may hold before it spills. */
  taskMemory: number;
  /** Bytes of records that the driver can take. */
  resultMemory: number;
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
  notices: string[];
  metrics: TaskCounts;
  trace?: TaskTrace;
}

export interface TaskFailure extends FailureReport {
  trace?: TaskTrace;
}

export type TaskOutcome = TaskSuccess | { failure: TaskFailure };

export interface StageObserver {
  started(attempt: TaskAttempt): void;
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
  beginPart(staging: string, partition: number): Part;
}

/** One attempt at one part of an output. It counts only once it is closed. */
export interface Part {
  write(data: string | Uint8Array): void;
  close(): void;
  /** Does nothing after `close`. */
  discard(): void;
}
