// What a traced task reports, as plain data. It reaches the views in the task's events.

/** A record, or one row of a record that is shown as several. */
export interface TracedRecord {
  /** Unique in the run. */
  id: string;
  text: string;
  /** The traced records that it was made from. */
  from: string[];
  /** Set when all that is known is that it came from the partition as a whole. */
  loose?: true;
}

/** What a step does with its records, as far as a view must know. */
export type StepKind = 'source' | 'each' | 'unchanged' | 'combiner' | 'keyed' | 'whole' | 'save';

/** A block counts as its rows, unless `showAs` hides it, and a chunk of text as its bytes. */
export interface Amount {
  count: number;
  unit: 'record' | 'row' | 'byte';
  /** Set if the rows of hidden blocks were left out of the count. */
  hidden?: boolean;
}

/** One partition of one operator. */
export interface SliceTrace {
  operator: number;
  partition: number;
  kind: StepKind;
  taken: Amount;
  made: Amount;
  /** How many rows there would be to list on each side, were all traced. Missing where that is not known. */
  listable: { taken?: number; made?: number };
  /** The traced records among those that it took. */
  inputs: string[];
  records: TracedRecord[];
  /** Whether `records` is all that it made. */
  complete: boolean;
  /** Whether there may have been no room for something that came from a traced record. */
  truncated: boolean;
  /** Whether `showAs` gave no rows for any record that it was asked about. */
  unshown: boolean;
  /** The input on which the step threw, whether or not it was traced before. */
  threwOn?: TracedRecord;
}

/** A traced record in a store: the `position`th of those written to `partition`. */
export interface Parcel {
  partition: number;
  position: number;
  rows: TracedRecord[];
  key?: string;
}

/** A block in a store that is shown as more or fewer rows than it has. */
export interface Recount {
  partition: number;
  position: number;
  rows: number;
}

export interface KeyCount {
  key: string;
  count: number;
  /** Whether it is scaled up from a sample. */
  estimated: boolean;
  /** Missing when the keys were counted before a combiner. */
  partition?: number;
}

/** What a task wrote to its store. */
export interface Handover {
  /** Records for each partition. A block is one. */
  counts: number[];
  /** Positions count from this task's first record. */
  parcels: Parcel[];
  recounts: Recount[];
  complete: boolean;
  /** Missing unless the records are routed by key. */
  heavyKeys?: KeyCount[];
  /** The first keys that went to each of the first partitions, traced or not. */
  firstKeys: string[][];
}

export interface TaskTrace {
  slices: SliceTrace[];
  handover?: Handover;
  /** If the task wrote blocks: their rows for each partition, counted as an `Amount` is. */
  rowsWritten?: number[];
}
