import type { SpillFile } from '@kindling/io';
import type { Batches } from '../values/batches.ts';

/** What a function given to `mapPartitions` knows of the task that runs it. */
export interface Task {
  readonly partition: number;
  /** Bytes that the task may hold. Past that it should spill. */
  readonly memory: number;
  /** Tells the user something, once. */
  notice(message: string): void;
  /** A new scratch file, which is removed when the task ends. */
  spillFile(): SpillFile;
}

export interface StepTask extends Task {
  /** The error to throw when the step fails on this record. */
  failure(cause: unknown, ...record: [unknown] | []): Error;
  /** For a step with no inputs: how much of its data, from 0 to 1, it will have read with the batch that it yields next. */
  progress(fraction: number): void;
  /** A step with no inputs passes its chunks through `skim`, which leaves most out if the task only takes a sample. */
  readonly skimmer: { stride: number; skim<T>(units: Iterable<T>): Iterable<T> };
}

/**
 * The worker's half of an operator: it makes one partition from its inputs. Steps are lazy, so those of a stage are
 * fused: a batch passes through all of them before the next is read. `data` is what the driver has for this partition
 * alone, such as a range of a file.
 */
export interface Step<In = never, Out = unknown, Data = never> {
  compute(inputs: Batches<In>[], task: StepTask, data: Data): Batches<Out> | Promise<Batches<Out>>;
}

/** Chooses a record's partition in a shuffle. */
export interface Route<T = never> {
  partitionOf(record: T, from: number): number;
}

/** How the views print a record. */
export type Show = (record: never) => Iterable<string>;
