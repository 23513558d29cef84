// A run as the views see it. It is plain data, since the report carries it to the browser as JSON.
import type { Amount, KeyCount, SliceTrace, Slide, StageEnd, StepKind, TracedRecord } from '@kindling/core';

export type { Amount, KeyCount, Slide, TracedRecord };
export type { BarsFigure, Figure, PlotFigure, TableFigure } from '@kindling/core';

export interface Place {
  /** A short name, which is a key of `Run.sources`. */
  file: string;
  line: number;
  code: string;
}

/** One partition of a step. */
export type Lane = Omit<SliceTrace, 'operator' | 'kind'>;

/** What one operator did in one stage. */
export interface Step {
  operator: number;
  name: string;
  part?: string;
  label?: string;
  place?: Place;
  parents: number[];
  /** Missing if no task got as far as to open it. */
  kind?: StepKind;
  taken: Amount;
  made: Amount;
  lanes: Lane[];
  /** Whether the lanes hold every record. */
  complete: boolean;
  /** An earlier stage that computed the same partitions of this operator, and did not keep them. */
  recomputes?: number;
  error?: string;
}

/** A traced record on its way through a shuffle. */
export interface Move {
  id: string;
  text: string;
  key?: string;
  from: number;
  to: number;
}

export interface Load {
  records: number;
  bytes: number;
}

/** Who sent how much to whom. Where partitions are many, a row or column stands for a range of them. */
export interface Traffic {
  senders: string[];
  receivers: string[];
  cells: Load[][];
}

export interface Shuffle {
  /** By key's hash or the user's choice for a key, by ranges of keys, or with no regard to keys. */
  by: 'key' | 'range' | 'record';
  partitions: number;
  /** For the first partitions, and for those that a traced record went to. */
  received: Record<number, Load & { someKeys: string[] }>;
  fullest: Load & { partition: number };
  traffic: Traffic;
  moves: Move[];
  /** Whether `moves` has all that there is to show. */
  complete: boolean;
  heavyKeys: KeyCount[];
  /** How many records the combiner took, if there is one. */
  beforeCombiner?: number;
}

export interface Attempt {
  partition: number;
  attempt: number;
  worker: string;
  start: number;
  end: number;
  outcome: 'done' | 'failed' | 'stopped';
  error?: string;
  records: number;
  spills: number;
  spilledBytes: number;
}

/** A shuffle or a cache that a stage reads. */
export interface Read {
  /** The stages that wrote it. A cache has several if each action needed only some of its partitions. */
  stages: number[];
  end: StageEnd;
  operator?: number;
}

export interface Stage {
  type: 'stage';
  id: number;
  job: number;
  phase?: string;
  action: string;
  /** Whether an operator ran it for itself, as a sort does to sample its keys. */
  internal: boolean;
  tasks: number;
  reads: Read[];
  steps: Step[];
  end: StageEnd;
  endedBy: string;
  endPlace?: Place;
  written: Load;
  unit: Amount['unit'];
  shuffle?: Shuffle;
  attempts: Attempt[];
  /** An earlier stage that ran the same lines, as in a loop. */
  repeats?: number;
  /** Set if it did not finish. */
  error?: string;
}

/** A stage that did not have to run. */
export interface Skip {
  type: 'skip';
  job: number;
  action: string;
  because: 'shuffle' | 'cache';
  name: string;
  place?: Place;
  /** The stages whose output is used again. */
  stages: number[];
}

export interface Exhibit {
  type: 'exhibit';
  phase?: string;
  title: string;
  rows: string[];
  more: boolean;
}

export type Entry = Stage | Skip | Exhibit;

export interface Funnel {
  name: string;
  steps: { name: string; count: number }[];
}

/** Stages that follow each other and come round again: round r, from 0, begins with stage `first + r * length`. */
export interface Loop {
  first: number;
  length: number;
  rounds: number;
}

export interface Run {
  title: string;
  follow?: string;
  error?: string;
  milliseconds: number;
  entries: Entry[];
  loops: Loop[];
  /** None unless the job has a lecture. */
  slides: Slide[];
  totals: { stages: number; tasks: number; shuffles: number; shuffledBytes: number; spills: number; retries: number };
  /** Whether every record of every step is traced. */
  complete: boolean;
  funnels: Funnel[];
  /** As text, since JSON has no NaN. */
  counters: { name: string; value: string }[];
  notices: string[];
  /** The lines around each operator, by file and line number. */
  sources: Record<string, [line: number, code: string][]>;
}
