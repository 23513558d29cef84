// What the driver and a worker thread say to each other.
import type { StageCode, TaskOrder, TaskOutcome } from '@kindling/core';
import type { ArenaMemory } from './arena.ts';

/** Where a frame is: in the arena, or else in `file`. */
export interface Place {
  offset: number;
  length: number;
  file?: string;
}

export interface Assignment {
  /** A number of its own for each try of each task, which marks all that it writes. */
  attempt: number;
  code: StageCode;
  task: TaskOrder;
  /** The frames that it reads, by `inputKey`. */
  inputs: Map<string, Place[]>;
  arena: ArenaMemory;
  /** Its own folder for whatever does not fit in memory. */
  folder: string;
}

export interface Report {
  outcome: TaskOutcome;
  /** The frames that it wrote, by partition. */
  outputs: Map<number, Place[]>;
}

/** What a worker says: how far its task has come, from 0 to 1, or how it ended. */
export type WorkerMessage = number | Report;

export const inputKey = (store: number, partition: number): string => `${store}/${partition}`;
