// What the driver and the executors agree on, and the bridge only carries.
import type { StageCode, StorePartition, TaskOrder } from '@kindling/core';

export interface SentBroadcast {
  length: number;
  pieces: number[];
}

/** A stage's code as it travels to the executors. */
export interface ShippedCode {
  /** Its broadcasts have no bytes. An executor asks for those that it lacks. */
  code: StageCode;
  /** For each broadcast, in their order: its length, and the numbers of its pieces. */
  broadcasts: SentBroadcast[];
  /** Where Kindling's bundles are on the driver, which is how a stack must name them. */
  runtimeOnDriver: string;
}

/** The folders under an executor's own. Packages lie in theirs at the paths that they have on the driver. */
export const RUNTIME = 'runtime';
export const PACKAGES = 'packages';

/** What a task reads, each once. The bridge spools them in this order. */
export function inputsOf({ slices }: TaskOrder): StorePartition[] {
  const reads = slices.filter((slice) => 'store' in slice);
  return [...new Map(reads.map((read) => [`${read.store}/${read.partition}`, read])).values()];
}
