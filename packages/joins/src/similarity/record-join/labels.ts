import { Block } from 'kindling';
import type { Parcel } from '../../blocks.ts';
import type { Labelled } from '../token-ordering/rids.ts';
import { Rows } from '../../rows.ts';
import type { Workbench } from '../../wasm/workbench.ts';
import { type RidRanges, ridsOf } from './ranges.ts';

export type LabelParcel = Parcel<{ firstRid: number }>;

/** Cuts a partition's labels, the first of which is that of `firstRid`, into a parcel for each range that needs them. */
export function* sendLabels(blocks: Iterable<Labelled>, firstRid: number, ranges: RidRanges): Generator<LabelParcel> {
  let firstRange = 0;
  for (const { rows: count, columns } of blocks) {
    if (!('labels' in columns)) continue;
    const rows = new Rows(columns.labels);
    let rid = firstRid + columns.first;
    const end = rid + count;
    while (ridsOf(ranges, firstRange)[1] <= rid) firstRange++;

    for (let target = firstRange, at = 0; target <= ranges.bounds.length; target++) {
      const [first, rangeEnd] = ridsOf(ranges, target);
      if (first >= end) break;
      at = rows.skip(at, first - rid);
      rid = Math.max(rid, first);
      const taken = Math.min(end, rangeEnd) - rid;
      const bytes = columns.labels.subarray(at, rangeEnd < end ? rows.skip(at, taken) : undefined);
      if (taken > 0) yield new Block(taken, { target, firstRid: rid, bytes });
    }
  }
}

/** Readies the kernels to look up the labels of one range. */
export function loadLabels(bench: Workbench, parcels: Iterable<LabelParcel>, ranges: RidRanges, range: number): void {
  const [first, end] = ridsOf(ranges, range);
  const labels = bench.adopt(bench.kernels.openLabels(first, end - first));
  for (const { columns } of parcels) bench.kernels.indexLabels(labels.append(columns.bytes), columns.firstRid);
}
