// On the inline back end, a task calls the driver's own functions, which hold the driver's own accumulators and RDDs.
// Those ask here whether it is a task that is calling.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { StagePlan } from '../model/stage-plan.ts';
import type { Accumulator, TaskAccumulator } from './accumulator.ts';

/** Set within a task that runs in place: what it has added to each accumulator. */
export const taskInPlace = new AsyncLocalStorage<Map<Accumulator<unknown>, TaskAccumulator<unknown>>>();

/** The plans that were not packed. Each goes by an empty array of bytes, which stands for it. */
export const plansInPlace = new WeakMap<Uint8Array, StagePlan>();
