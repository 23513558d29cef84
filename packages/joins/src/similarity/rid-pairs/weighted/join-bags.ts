import { Block, type Funnel, type Task } from 'kindling';
import { type Batch, batchJoins } from '../batches.ts';
import { type Paired, type PairBlock, withSummary } from '../pair-blocks.ts';
import type { Routed } from '../route-records.ts';
import { PAIR_BYTES } from '../../../rows.ts';
import { instantiateKernels, type KernelExports } from '../../../wasm/load.ts';

/** See kernels/. */
interface WeightedKernels extends KernelExports {
  freeAll(): void;
  newBuffer(capacity: number): number;
  appendTo(buffer: number, bytes: number): number;
  startOf(buffer: number): number;
  sizeOf(buffer: number): number;
  clear(buffer: number): void;
  indexBags(rows: number, secondOffset: number, t: number, group: number, groups: number): void;
  findMorePairs(pairs: number): number;
  survivorsOf(step: number): number;
}

/** The steps of a funnel for `joinBags`. Before the fourth, a pair may count under several terms. */
export const BAG_FILTERS = [
  'meetings within the size filter',
  'pass the position filter',
  'pass the signature filter',
  'meet for the first time',
  'are similar enough',
] as const;

export interface BagJoin {
  t: number;
  groups: number;
  funnel: Funnel;
}

const BLOCK_BYTES = 256 * 1024;

let instance: WeightedKernels | undefined;

/** Finds the pairs of bags whose first shared term is this group's. */
export function joinBags(parcels: Iterable<Routed>, join: BagJoin, task: Task): Iterable<Paired> {
  function* pairs(): Generator<PairBlock> {
    for (const batches of batchJoins(parcels, false, task)) yield* joinBatches(batches, join, task.partition);
  }
  return withSummary(pairs(), task);
}

function* joinBatches(
  [first, second]: [Batch, Batch?],
  { t, groups, funnel }: BagJoin,
  group: number,
): Generator<PairBlock> {
  const kernels = (instance ??= instantiateKernels<WeightedKernels>('weighted'));
  kernels.freeAll();
  const rows = kernels.newBuffer(0);
  function load(batch: Batch): void {
    for (const read of batch) {
      const bytes = read();
      const address = kernels.appendTo(rows, bytes.length);
      new Uint8Array(kernels.memory.buffer).set(bytes, address >>> 0);
    }
  }
  load(first);
  const secondOffset = second ? kernels.sizeOf(rows) : 0;
  load(second ?? []);
  kernels.indexBags(rows, secondOffset, t, group, groups);

  const pairs = kernels.newBuffer(2 * BLOCK_BYTES);
  for (let more = true; more;) {
    more = kernels.findMorePairs(pairs) === 1;
    const size = kernels.sizeOf(pairs);
    if (size < (more ? BLOCK_BYTES : 1)) continue;
    yield new Block(size / PAIR_BYTES, {
      kind: 'pairs',
      bytes: new Uint8Array(kernels.memory.buffer, kernels.startOf(pairs) >>> 0, size),
    });
    kernels.clear(pairs);
  }
  BAG_FILTERS.forEach((step, i) => funnel.add(step, kernels.survivorsOf(i)));
}
