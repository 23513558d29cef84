import { ofKind } from '../../blocks.ts';
import type { Parsed } from './read-partition.ts';
import { type Label, NO_NUMBER, type RecordRow, Rows } from '../../rows.ts';
import type { Replies } from './number-keys.ts';
import { type Numbering, translationOf } from './numbering.ts';

/** A record after the token ordering. Its terms are ranks, in order; 0 stands for any term that no other record has. */
export interface RankedRecord extends RecordRow, Label {
  /** 1 in the second file of a join of two, and otherwise 0. */
  side: number;
}

/** Chooses records before they are decoded, which is most of the cost. `ranks` gives their terms, in no order. */
export type RecordTest = (record: Omit<RecordRow, 'terms'>, ranks: () => number[]) => boolean;

/** One partition's records as plain objects, for code that works a record at a time. */
export function* rankedRecords(
  parsed: Iterable<Parsed>,
  replies: Iterable<Replies>,
  numbering: Numbering,
  partition: number,
  isWanted?: RecordTest,
): Generator<RankedRecord> {
  const { ranks, rids, firstRid } = translationOf(partition, replies, numbering);
  const { side } = numbering.partitions[partition];
  for (const { columns } of ofKind('records', parsed)) {
    const [records, labels] = [new Rows(columns.bytes), new Rows(columns.labels)];
    let [at, labelAt] = [0, 0];
    const ranksHere = (): number[] => records.record(at).terms.map((term) => ranks[term]);
    for (; at < columns.bytes.length; at += records.sizeAt(at), labelAt += labels.sizeAt(labelAt)) {
      const index = records.rid(at);
      const rid = rids ? rids[index] : firstRid + index;
      if (rid === NO_NUMBER) continue;
      const [x, y] = records.place(at);
      if (isWanted && !isWanted({ rid, x, y }, ranksHere)) continue;
      const { id, line } = labels.label(labelAt);
      yield { rid, side, id, line, x, y, terms: ranksHere().sort((a, b) => a - b) };
    }
  }
}
