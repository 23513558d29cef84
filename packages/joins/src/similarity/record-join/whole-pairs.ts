import { type Task, unpackRecord } from 'kindling';
import type { Parcel } from '../../blocks.ts';
import { LABEL_HEAD_BYTES, PAIR_BYTES, Rows } from '../../rows.ts';
import { Workbench } from '../../wasm/workbench.ts';
import type { LabelParcel } from './labels.ts';
import type { RidRanges } from './ranges.ts';
import { sortRange } from './write-pairs.ts';

/** Two records that {@link similarityJoin} has paired. */
export interface SimilarPair<A, B = A> {
  a: A;
  b: B;
  similarity: number;
  /** 0 in a join without places. */
  distance: number;
}

/** Sorts one range of the result, and unpacks the two records that each pair's labels carry. */
export function* wholePairs<A, B>(
  parcels: Iterable<Parcel>,
  labels: Iterable<LabelParcel>,
  ranges: RidRanges,
  task: Task,
): Generator<SimilarPair<A, B>> {
  using bench = Workbench.borrow();
  const sorted = bench.bytes(320 * 1024);
  sortRange(bench, parcels, labels, ranges, task.partition);
  while (bench.kernels.copyPairs(sorted.handle) > 0) {
    const bytes = sorted.view();
    const rows = new Rows(bytes);
    const recordIn = (label: number): unknown =>
      unpackRecord(bytes.subarray(label + LABEL_HEAD_BYTES + bytes.readUInt16LE(label + 4), rows.skip(label, 1)));
    for (let at = 0; at < bytes.length; at = rows.skip(at + PAIR_BYTES, 2)) {
      const { similarity, distance } = rows.pair(at);
      yield {
        a: recordIn(at + PAIR_BYTES) as A,
        b: recordIn(rows.skip(at + PAIR_BYTES, 1)) as B,
        similarity,
        distance,
      };
    }
  }
}
