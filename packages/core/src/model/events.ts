import type { TaskTrace } from './trace-data.ts';

/** A line of the user's own source. */
export interface SourceLine {
  file: string;
  line: number;
  column: number;
}

/** One call of an RDD method, such as `map` on line 12. */
export interface OperatorInfo {
  id: number;
  name: string;
  /** Where one call makes several operators, as `distinct` does: what this one does for it. */
  part?: string;
  /** Set by `setName`. */
  label?: string;
  phase?: string;
  site?: SourceLine;
  /** The operators whose records it reads, in this stage or an earlier one. */
  parents: number[];
}

/** Why a stage ends: its records are regrouped, kept for later, or handed to the driver. */
export type StageEnd = 'shuffle' | 'cache' | 'result';

export interface StageInfo {
  id: number;
  job: number;
  phase?: string;
  /** The fused operators, parents first. */
  operators: OperatorInfo[];
  end: StageEnd;
  /** The operator that asked for the shuffle or the cache, or the action. */
  endedBy: string;
  /** The operator whose shuffle or cache it is. */
  endedFor?: OperatorInfo;
  /** The stores that it reads, and the one that it writes. A store is the output of a shuffle or a cache. */
  reads: number[];
  writes?: { store: number; partitions: number };
  tasks: number;
}

/** What a finished task did. */
export interface TaskMetrics {
  /** Records and bytes written for each partition of the stage's store, or for the driver. */
  records: number[];
  bytes: number[];
  spills: number;
  spilledBytes: number;
}

export interface TaskAttempt {
  stage: number;
  partition: number;
  /** From 1. */
  attempt: number;
  worker: string;
}

type Happening =
  | { type: 'phase-start' | 'phase-end'; phase: string }
  /** An `internal` job is one that an operator needs for itself, such as the sample before a sort. */
  | { type: 'job-start'; job: number; action: string; phase?: string; site?: SourceLine; internal: boolean }
  | { type: 'job-end'; job: number; error?: string }
  | { type: 'stage-start'; stage: StageInfo }
  | { type: 'stage-end'; stage: number }
  | { type: 'stage-skipped'; job: number; store: number; because: 'shuffle' | 'cache'; operator: OperatorInfo }
  | ({ type: 'task-start' } & TaskAttempt)
  /** A task has a `trace` only while a view is watching. That of a failed one goes as far as it got. */
  | ({ type: 'task-end'; metrics: TaskMetrics; trace?: TaskTrace } & TaskAttempt)
  | ({ type: 'task-failed'; error: string; willRetry: boolean; operator?: number; trace?: TaskTrace } & TaskAttempt)
  /** The value so far of a named accumulator. */
  | { type: 'counter'; name: string; value: number }
  /** The counts so far of `sc.funnel`, widest first. */
  | { type: 'funnel'; name: string; steps: { name: string; count: number }[] }
  /** Something that the job computed on the driver and wants the views to show, such as an order of terms. */
  | { type: 'exhibit'; title: string; rows: string[]; more: boolean }
  /** Something that the user should know, such as a skipped header line. */
  | { type: 'notice'; message: string };

/** All that a context does is told as events. The progress line and the views are drawn from them alone. */
export type EngineEvent = Happening & {
  /** Milliseconds since the context was made. */
  time: number;
};

/** How much of its input a task has read. It is no `EngineEvent`: users' listeners may switch over every kind of those. */
export type TaskProgressed = { type: 'task-progress'; fraction: number } & TaskAttempt;

export type Emit = (happening: Happening | TaskProgressed) => void;
