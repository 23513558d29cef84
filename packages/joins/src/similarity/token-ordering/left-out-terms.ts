// With --skip-bad-lines, a record that repeats an id is left out after its terms have been counted. TF-IDF weighs by
// those counts, so they are put right.
import type { Context, RDD } from 'kindling';
import { ofKind } from '../../blocks.ts';
import { NO_NUMBER, Rows, UNRANKED } from '../../rows.ts';
import { startsOf } from '../../sizing.ts';
import { showNothing } from '../lesson/show.ts';
import type { Replies } from './number-keys.ts';
import { type Numbering, translationOf } from './numbering.ts';
import type { Parsed } from './read-partition.ts';
import type { Rids } from './rids.ts';

/** Takes from `counts`, which has an array for each range of terms, the records that got no RID. */
export async function uncountLeftOut(
  sc: Context,
  parsed: RDD<Parsed>,
  replies: RDD<Replies>,
  rids: Rids,
  counts: Uint32Array[],
): Promise<void> {
  // For this pass, a term's rank is one more than its place among all the counts.
  const rangeStarts = startsOf(counts.map(({ length }) => length));
  const ranks = Uint32Array.from({ length: rangeStarts.at(-1)! }, (_, term) => term + 1);
  const numbering = sc.broadcast({ ranks, rangeStarts, ...rids.numbering });
  const excess = await parsed
    .zipPartitions(replies, (blocks, numbers, task) => [countLeftOut(blocks, numbers, numbering.value, task.partition)])
    .setName('terms of repeated ids')
    .showAs(showNothing)
    .collect();
  for (const ofPartition of excess) {
    for (const [rank, records] of ofPartition) {
      const range = rangeStarts.findLastIndex((start) => start < rank);
      counts[range][rank - 1 - rangeStarts[range]] -= records;
    }
  }
}

export function countLeftOut(
  parsed: Iterable<Parsed>,
  replies: Iterable<Replies>,
  numbering: Numbering,
  partition: number,
): Map<number, number> {
  const { ranks, rids } = translationOf(partition, replies, numbering);
  const counts = new Map<number, number>();
  for (const { columns } of ofKind('records', parsed)) {
    const rows = new Rows(columns.bytes);
    let index = columns.first;
    for (const at of rows.offsets()) {
      if (rids![index++] !== NO_NUMBER) continue;
      for (const term of rows.record(at).terms) counts.set(ranks[term], (counts.get(ranks[term]) ?? 0) + 1);
    }
  }
  counts.delete(UNRANKED);
  return counts;
}
