import type { Context } from 'kindling';
import { PAIR_BYTES } from '../rows.ts';
import { boundsOf, type Sample, weightOf } from '../sample.ts';
import { partitionsFor } from '../sizing.ts';

/** The RIDs from 0 up to `rids`, cut into ranges. A bound with a fraction parts the pairs of one RID. */
export interface RidRanges {
  bounds: number[];
  rids: number;
}

/** How many labels there are, and their size together. */
export interface LabelTotals {
  count: number;
  labelBytes: number;
}

/** The RIDs whose labels a range needs. */
export function ridsOf({ bounds, rids }: RidRanges, range: number): [first: number, end: number] {
  return [Math.floor(bounds[range - 1] ?? 0), Math.ceil(bounds[range] ?? rids)];
}

/** Ranges with equally many labels, for the join on b. The pairs only stream past, so they take no room. */
export function rangesOfLabels(sc: Context, { count, labelBytes }: LabelTotals): RidRanges {
  const ranges = partitionsFor(sc, labelBytes);
  const bounds = Array.from({ length: ranges - 1 }, (_, i) => Math.floor((count * (i + 1)) / ranges));
  return { bounds, rids: count };
}

/** Ranges of the result, for the join on a and the sort. A task holds both the labels and the pairs of its range. */
export function rangesOfResult(sc: Context, totals: LabelTotals, pairs: Sample<number>): RidRanges {
  const growth = 1 + totals.labelBytes / Math.max(1, totals.count) / PAIR_BYTES;
  const points = Math.min(totals.count, 16 * partitionsFor(sc, totals.labelBytes));
  const labels = Array.from({ length: points }, (_, i) => Math.floor((totals.count * i) / points));
  const sample = {
    values: pairs.values.concat(labels),
    weights: pairs.weights.map((weight) => weight * growth).concat(labels.map(() => totals.labelBytes / points)),
  };
  return { bounds: boundsOf(sample, partitionsFor(sc, weightOf(sample))), rids: totals.count };
}
