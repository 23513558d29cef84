// Deals the tiles of space out to groups, each of which is one partition of the join. Quiet tiles share a group,
// a busy one has its own, and a crowded one is cut into slices by prefix term.
import type { Context } from 'kindling';
import type { Space } from '../input/fields.ts';
import { RECORD_HEAD_BYTES } from '../../rows.ts';
import { type Sample, weightOf } from '../../sample.ts';
import { capacityOf, partitionsFor } from '../../sizing.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { fitTiles, type Grid, gridFor, type Place, TILE_WIDTHS, useGrid, weighBuckets } from './grid.ts';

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

/** Most records of a sliced tile go to several slices, and those are too large for the processor's cache. */
const COST_OF_SLICING = 2.5;

export function planGroups(sc: Context, { space, count, places }: Population, { d, s }: Thresholds): Plan {
  const bytes = weightOf(places);
  const partitions = partitionsFor(sc, bytes);
  const cells = gridFor(places, d, space === 'globe');
  if (partitions === 1) return { d, s, grid: cells, shares: Uint32Array.of(0, 1), groups: [{ slice: 0, slices: 1 }] };

  using bench = Workbench.borrow();
  const { kernels } = bench;
  const buckets = 2 ** Math.ceil(Math.log2(partitions * 32));
  const prefix = kernels.probingPrefix(Math.ceil((bytes / count - RECORD_HEAD_BYTES) / 4), s);
  const slicesOf = (weight: number): number => slicesFor(sc, weight, bytes, s === 0 ? undefined : prefix);

  // Narrower tiles may part a crowd at less cost than slices would.
  const tilings: { grid: Grid; weights: Float64Array; cost: number }[] = [];
  for (const tileCells of TILE_WIDTHS) {
    const grid = fitTiles(kernels, { ...cells, tileCells, buckets }, places);
    const weights = weighBuckets(kernels, grid, places);
    const cost = weights.reduce((sum, weight) => sum + weight * (slicesOf(weight) > 1 ? COST_OF_SLICING : 1), 0);
    tilings.push({ grid, weights, cost });
    if (weights.every((weight) => slicesOf(weight) === 1)) break;
  }
  const [{ grid, weights }] = tilings.sort((a, b) => a.cost - b.cost);
  return { d, s, grid, ...dealOut(weights, bytes / partitions, slicesOf) };
}

function dealOut(
  weights: Float64Array,
  fairShare: number,
  slicesOf: (weight: number) => number,
): Pick<Plan, 'shares' | 'groups'> {
  const shares = new Uint32Array(weights.length * 2);
  const groups: Plan['groups'] = [];
  const addGroups = (slices: number): void => {
    for (let slice = 0; slice < slices; slice++) groups.push({ slice, slices });
  };
  const giveLatestGroups = (bucket: number): void => {
    const { slices } = groups.at(-1)!;
    shares.set([groups.length - slices, slices], bucket * 2);
  };
  const buckets = Array.from(weights.keys());
  const isBusy = (bucket: number): boolean => weights[bucket] > fairShare / 2;

  // The busiest start first, so that the last tasks are short ones.
  for (const bucket of buckets.filter(isBusy).sort((a, b) => weights[b] - weights[a])) {
    addGroups(slicesOf(weights[bucket]));
    giveLatestGroups(bucket);
  }
  let filled = fairShare;
  for (const bucket of buckets.filter((one) => !isBusy(one))) {
    if ((filled += weights[bucket]) > fairShare || groups.length === 0) {
      filled = weights[bucket];
      addGroups(1);
    }
    giveLatestGroups(bucket);
  }
  return { shares, groups };
}

/**
 * A tile is crowded if one task cannot hold it, or if the other threads would have to wait for it. Each slice gets
 * the records that have one of its terms in their prefix, so more slices mean more copies: as few as will do.
 */
function slicesFor(sc: Context, weight: number, total: number, prefix: number | undefined): number {
  const threads = sc.parallelism;
  const capacity = capacityOf(sc.taskMemory);
  if (weight <= capacity && weight <= total / threads / 2) return 1;
  let slices = threads;
  if (prefix === undefined) return slices;
  while (weight * (1 - (1 - 1 / slices) ** prefix) > capacity) slices += threads;
  return slices;
}

export function usePlan(bench: Workbench, { grid, s, shares, groups }: Plan): void {
  useGrid(bench.kernels, grid);
  bench.kernels.setPlan(s, bench.copyOf(shares).handle, groups.length);
}
