// Deals the tiles of space out to groups, each of which is one partition of the join. Quiet tiles share a group,
// a busy one has its own, and a crowded one is cut into slices.
import type { Context } from 'kindling';
import { type Sample, weightOf } from '../../sample.ts';
import { partitionsFor } from '../../sizing.ts';
import { Workbench } from '../../wasm/workbench.ts';
import type { Space } from '../input/fields.ts';
import { type Measure, MEASURES } from '../measures/measures.ts';
import { rarityOf } from '../measures/rarity.ts';
import {
  fitTiles,
  type Grid,
  gridFor,
  type Place,
  shareOfNeighbours,
  TILE_WIDTHS,
  useGrid,
  weighBuckets,
} from './grid.ts';
import { slicesByRecord, slicesFor } from './slices.ts';
import { isWeighted, workloadOf } from './workload.ts';

/** Pairs are at most `d` apart, and at least `s` similar. */
export interface Thresholds {
  d: number;
  s: number;
  /** How similarity is scored. The default is `jaccard`. */
  measure?: Measure;
  /** Keeps only this many partners for each record: the most similar, then the nearest, then the earliest. */
  best?: number;
}

export interface Query extends Thresholds {
  /** Whether the records bring weights for their terms. */
  ownWeights?: boolean;
}

export interface Plan extends Query {
  grid: Grid;
  /** For each bucket of tiles, its first group and how many it has. */
  shares: Uint32Array;
  /** For each group, which slice of how many it is. */
  groups: { slice: number; slices: number }[];
  /** Whether crowded tiles are sliced by record, and not by term. See slices.ts. */
  byRecord?: boolean;
  /** With `tfidf`, the weights of the terms. */
  rarity?: Float64Array;
}

/** What the plan is made from. */
export interface Population {
  space: Space;
  count: number;
  places: Sample<Place>;
  /** For each term that has a rank, how many records have it. */
  termCounts?: readonly Uint32Array[];
}

export const ONE_GROUP = { shares: Uint32Array.of(0, 1), groups: [{ slice: 0, slices: 1 }] };

/** Most records of a sliced tile go to several slices, and those are too large for the processor's cache. */
const COST_OF_SLICING = 2.5;
/** Below this many bytes the order within a list hardly matters, and the views may as well show the grid. */
const FEW_BYTES = 2 ** 20;

export function planGroups(sc: Context, population: Population, query: Query): Plan {
  const { space, count, places, termCounts = [] } = population;
  const { d, s, measure, best, ownWeights } = query;
  const rarity = measure === 'tfidf' ? rarityOf(termCounts, count) : undefined;
  const workload = workloadOf(population, query);
  const settled = { d, s, measure, best, ownWeights, rarity, byRecord: slicesByRecord(sc, workload, query) };

  const cells = cellsFor(places, d, space);
  const { bytes } = workload;
  const partitions = partitionsFor(sc, bytes);
  if (partitions === 1) return { ...settled, grid: cells, ...ONE_GROUP };

  using bench = Workbench.borrow();
  const { kernels } = bench;
  const buckets = 2 ** Math.ceil(Math.log2(partitions * 32));
  const slicesOf = (weight: number): number => slicesFor(sc, weight, workload, settled.byRecord);
  const growth = bytes / Math.max(1, weightOf(places));

  // Narrower tiles may part a crowd at less cost than slices would.
  const tilings: { grid: Grid; weights: Float64Array; cost: number }[] = [];
  for (const tileCells of TILE_WIDTHS) {
    const grid = fitTiles(kernels, { ...cells, tileCells, buckets }, places);
    const weights = weighBuckets(kernels, grid, places).map((weight) => weight * growth);
    const cost = weights.reduce((sum, weight) => sum + weight * (slicesOf(weight) > 1 ? COST_OF_SLICING : 1), 0);
    tilings.push({ grid, weights, cost });
    if (cells.cellWidth === Infinity || weights.every((weight) => slicesOf(weight) === 1)) break;
  }
  const [{ grid, weights }] = tilings.sort((a, b) => a.cost - b.cost);
  return { ...settled, grid, ...dealOut(weights, bytes / partitions, slicesOf) };
}

/** Where the grid would keep few records apart there is just one cell, and lists are sorted by size instead. */
function cellsFor(places: Sample<Place>, d: number, space: Space): Grid {
  const grid = gridFor(places, d, space === 'globe');
  const oneCell = { ...grid, cellWidth: Infinity };
  if (space === 'none') return oneCell;
  if (weightOf(places) < FEW_BYTES) return grid;
  using bench = Workbench.borrow();
  return shareOfNeighbours(bench.kernels, grid, places) > 0.6 ? oneCell : grid;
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

export function usePlan(bench: Workbench, plan: Plan): void {
  const { grid, s, measure = 'jaccard', shares, groups, byRecord = s === 0 } = plan;
  useGrid(bench.kernels, grid);
  bench.kernels.setMeasure(MEASURES.indexOf(measure), s, isWeighted(plan));
  bench.kernels.setShares(bench.copyOf(shares).handle, groups.length, byRecord);
}
