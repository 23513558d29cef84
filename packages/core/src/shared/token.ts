import type { Merge } from './accumulator.ts';

/** What travels in place of a broadcast or an accumulator. */
export type SharedToken = { broadcast: number } | { accumulator: number; merge: Merge<unknown> };

let lastId = 0;

export const nextSharedId = (): number => ++lastId;
