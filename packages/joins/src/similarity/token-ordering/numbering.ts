import { sidedIdKey } from '../../id-order.ts';
import type { PartitionSummary } from './read-partition.ts';
import { forEachReply, NO_NUMBER } from '../../rows.ts';
import type { Replies } from './number-keys.ts';
import type { TokenOrder } from './token-order.ts';

/** All that a task needs, beside its replies, to give the records of an input partition their ranks and RIDs. */
export interface Numbering extends TokenOrder {
  /** For each input partition. */
  partitions: { side: number; records: number; terms: number }[];
  /** Whether the ids had to be sorted. If not, a record's RID is its place in the input. */
  sorted: boolean;
  /** The first RID of each range of sorted ids, or else of each input partition. */
  ridStarts: number[];
}

/** Whether the input is in the order of its ids already, in which case none is used twice either. */
export function idsAscend(partitions: readonly PartitionSummary[], sideOf: (partition: number) => number): boolean {
  let previous = '';
  return partitions.every(({ records, idRange }, partition) => {
    if (!idRange) return records === 0;
    const follows = previous < sidedIdKey(sideOf(partition), idRange[0]);
    previous = sidedIdKey(sideOf(partition), idRange[1]);
    return follows;
  });
}

export interface Translation {
  /** For each number in the partition's dictionary. */
  ranks: Uint32Array;
  /** For each record, with NO_NUMBER for one that is left out. Without it, RIDs count up from `firstRid`. */
  rids?: Uint32Array;
  firstRid: number;
}

export function translationOf(partition: number, replies: Iterable<Replies>, numbering: Numbering): Translation {
  const { records, terms } = numbering.partitions[partition];
  const ranks = new Uint32Array(terms);
  const rids = numbering.sorted ? new Uint32Array(records) : undefined;
  for (const { columns } of replies) {
    if (columns.to === 'terms') {
      const ranksOfRange = numbering.ranks.subarray(numbering.rangeStarts[columns.range]);
      forEachReply(columns.bytes, (term, number) => (ranks[term] = ranksOfRange[number]));
    } else {
      const first = numbering.ridStarts[columns.range];
      forEachReply(columns.bytes, (record, number) => (rids![record] = number === NO_NUMBER ? number : first + number));
    }
  }
  return { ranks, rids, firstRid: rids ? 0 : numbering.ridStarts[partition] };
}
