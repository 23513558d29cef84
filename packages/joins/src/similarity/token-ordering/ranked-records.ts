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

/** One partition's records as plain objects, for code that works a record at a time. */
export function* rankedRecords(
  parsed: Iterable<Parsed>,
  replies: Iterable<Replies>,
  numbering: Numbering,
  partition: number,
): Generator<RankedRecord> {
  const { ranks, rids, firstRid } = translationOf(partition, replies, numbering);
  const { side } = numbering.partitions[partition];
  for (const { columns } of ofKind('records', parsed)) {
    const [records, labels] = [new Rows(columns.bytes), new Rows(columns.labels)];
    const labelOffsets = labels.offsets();
    for (const at of records.offsets()) {
      const { rid: index, x, y, terms } = records.record(at);
      const { id, line } = labels.label(labelOffsets.next().value);
      const rid = rids ? rids[index] : firstRid + index;
      if (rid !== NO_NUMBER)
        yield { rid, side, id, line, x, y, terms: terms.map((term) => ranks[term]).sort((a, b) => a - b) };
    }
  }
}
