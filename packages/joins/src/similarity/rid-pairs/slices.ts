// A tile is crowded if one task cannot hold it, or if the other threads would have to wait for it. It is cut in one of
// two ways. Each slice by term gets the records that have one of its terms in their prefix. Each slice by record gets
// them all, and finds the partners of its own share.
import type { Context } from 'kindling';
import { capacityOf } from '../../sizing.ts';
import type { Query } from './plan.ts';
import type { Workload } from './workload.ts';

/** Rather than shuffle more copies of a record than this to fit memory, a slice is joined in batches from disk. */
const MOST_COPIES = 7;

/** Either way is quick for so few bytes, and slices by term are the ones that the views should teach. */
const TINY = 32 * 1024;
/** To index this many bytes in every slice costs less than one slice getting a term that has most of the pairs. */
const SMALL = 8 * 2 ** 20;

/**
 * Terms cannot share out the work if a pair need share none, or shares so many that the common list takes over.
 * With `best`, a record prunes better if one task sees all its partners, so terms are only used to save memory.
 */
export function slicesByRecord(sc: Context, { bytes, prefix, meetingsPerPair }: Workload, query: Query): boolean {
  if (query.s === 0) return true;
  const termsSaveMemory = bytes > capacityOf(sc.taskMemory) && prefix <= MOST_COPIES;
  if (query.best !== undefined) return !termsSaveMemory;
  return bytes > TINY && (meetingsPerPair > 0.5 || (bytes <= SMALL && !termsSaveMemory));
}

/** The number of slices for a tile of this many bytes. More slices mean more copies, so it is as few as will do. */
export function slicesFor(sc: Context, tileBytes: number, { bytes, prefix }: Workload, byRecord: boolean): number {
  const threads = sc.parallelism;
  const capacity = capacityOf(sc.taskMemory);
  if (tileBytes <= capacity && tileBytes <= bytes / threads / 2) return 1;
  if (byRecord) return threads;
  for (let slices = threads; ; slices += threads) {
    const shareOfEach = 1 - (1 - 1 / slices) ** prefix;
    if (slices * shareOfEach > MOST_COPIES) return threads;
    if (tileBytes * shareOfEach <= capacity) return slices;
  }
}
