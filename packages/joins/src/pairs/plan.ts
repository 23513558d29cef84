// Deals the tiles of space out to groups, each of which is one partition of the join. Quiet tiles share a group,
// a busy one has its own, and a crowded one is cut into slices by prefix term.
import type { Context } from 'kindling';
import type { Space } from '../read/fields.ts';
import { RECORD_HEAD_BYTES } from '../rows.ts';
import { type Sample, weightOf } from '../sample.ts';
import { capacityOf, partitionsFor } from '../sizing.ts';
import { Workbench } from '../wasm/workbench.ts';
import { chooseGrid, type Grid, type Place, useGrid, weighBuckets } from './grid.ts';

/** Pairs are at most `d` apart, and at least `s` similar. */
export interface Thresholds {
  d: number;
  s: number;
}

export interface Plan extends Thresholds {
  grid: Grid;
  /** For each bucket of tiles, its first group and how many it has. */
  shares: Uint32Array;
  /** For each group, which slice of how many it is. */
  groups: { slice: number; slices: number }[];
}

/** What the plan is made from. */
export interface Population {
  space: Space;
  count: number;
  places: Sample<Place>;
}

export function planGroups(sc: Context, { space, count, places }: Population, { d, s }: Thresholds): Plan {
  using bench = Workbench.borrow();
  const bytes = weightOf(places);
  const partitions = partitionsFor(sc, bytes);
  const grid = chooseGrid(bench.kernels, places, d, space === 'globe', 2 ** Math.ceil(Math.log2(partitions * 32)));
  const weights = weighBuckets(bench.kernels, grid, places);
  const prefix = bench.kernels.probingPrefix(Math.ceil((bytes / count - RECORD_HEAD_BYTES) / 4), s);

  const plan: Plan = { d, s, grid, shares: new Uint32Array(grid.buckets * 2), groups: [] };
  const addGroups = (slices: number): void => {
    for (let slice = 0; slice < slices; slice++) plan.groups.push({ slice, slices });
  };
  const fairShare = bytes / partitions;
  const buckets = Array.from(weights.keys());

  // The heaviest start first, so that the last tasks are short ones.
  for (const bucket of buckets.filter((one) => weights[one] > fairShare / 2).sort((a, b) => weights[b] - weights[a])) {
    const slices = slicesFor(sc, weights[bucket], bytes, s === 0 ? undefined : prefix);
    plan.shares.set([plan.groups.length, slices], bucket * 2);
    addGroups(slices);
  }
  let filled = Infinity;
  for (const bucket of buckets.filter((one) => weights[one] <= fairShare / 2)) {
    if ((filled += weights[bucket]) > fairShare) {
      filled = weights[bucket];
      addGroups(1);
    }
    plan.shares.set([plan.groups.length - 1, 1], bucket * 2);
  }
  return plan;
}

/**
 * A tile is crowded if one task cannot hold it, or if the other threads would have to wait for it. Each slice gets
 * the records that have one of its terms in their prefix, so more slices mean more copies: as few as will do.
 */
function slicesFor(sc: Context, weight: number, total: number, prefix: number | undefined): number {
  const threads = sc.parallelism;
  if (weight <= capacityOf(sc.taskMemory) && weight <= total / threads / 2) return 1;
  let slices = threads;
  if (prefix === undefined) return slices;
  while (weight * (1 - (1 - 1 / slices) ** prefix) > capacityOf(sc.taskMemory)) slices += threads;
  return slices;
}

export function usePlan(bench: Workbench, { grid, s, shares, groups }: Plan): void {
  useGrid(bench.kernels, grid);
  bench.kernels.setPlan(s, bench.copyOf(shares).handle, groups.length);
}
