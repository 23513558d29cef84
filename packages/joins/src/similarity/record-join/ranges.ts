import type { Context } from 'kindling';
import { PAIR_BYTES } from '../../rows.ts';
import { boundsOf, type Sample, weightOf } from '../../sample.ts';
import { capacityOf, partitionsFor } from '../../sizing.ts';

/** The RIDs from 0 up to `rids`, cut into ranges. A bound with a fraction parts the pairs of one RID. */
export interface RidRanges {
  bounds: number[];
  rids: number;
  /** Whether every range gets every label. */
  everyLabel?: boolean;
}

/** How many labels there are, and their size together. */
export interface LabelTotals {
  count: number;
  labelBytes: number;
}

/** Each range sends a parcel to every earlier one, so ranges are worth making larger than other partitions. */
const RANGE_BYTES = 6 * 2 ** 20;

/** The RIDs whose labels a range needs. */
export function ridsOf({ bounds, rids, everyLabel }: RidRanges, range: number): [first: number, end: number] {
  return everyLabel ? [0, rids] : [Math.floor(bounds[range - 1] ?? 0), Math.ceil(bounds[range] ?? rids)];
}

/** Ranges that each fit a task, which holds the labels of its RIDs, and the pairs whose a is one of them. */
export function rangesOfResult(sc: Context, totals: LabelTotals, pairs: Sample<number>): RidRanges {
  const growth = 1 + totals.labelBytes / Math.max(1, totals.count) / PAIR_BYTES;
  const points = Math.min(totals.count, 16 * partitionsFor(sc, totals.labelBytes));
  const labels = Array.from({ length: points }, (_, i) => Math.floor((totals.count * i) / points));
  const sample = {
    values: pairs.values.concat(labels),
    weights: pairs.weights.map((weight) => weight * growth).concat(labels.map(() => totals.labelBytes / points)),
  };
  return { bounds: boundsOf(sample, partitionsFor(sc, weightOf(sample), RANGE_BYTES)), rids: totals.count };
}

/** Where pairs far outnumber records, copying all the labels to each range costs less than a second shuffle of the pairs. */
export function rangesWithEveryLabel(sc: Context, totals: LabelTotals, pairs: Sample<number>): RidRanges | undefined {
  const ranges = partitionsFor(sc, weightOf(pairs), RANGE_BYTES);
  if (totals.labelBytes > capacityOf(sc.taskMemory) / 2 || ranges * totals.labelBytes >= weightOf(pairs))
    return undefined;
  return { bounds: boundsOf(pairs, ranges), rids: totals.count, everyLabel: true };
}
