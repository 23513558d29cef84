// Two long sets over a small vocabulary share many prefix terms, and would be compared under each. So the lists from
// some term on are merged into one, the common list, which has each of their members once. If that is all the lists,
// the join compares every two signatures and has no use for an index.
import { ENTRY_BYTES, keyAt, setEntry, sortEntries, valueAt } from '../../../kernels/radix-sort';
import { memberAt, memberCount } from './members';
import { KIND_BITS, kindAt, kindOf, PASSIVE, postingCount, postings } from './postings';
import { threshold } from './sets';

/** To bring a member into a list costs about as much as this many comparisons. */
const COST_OF_POSTING = 8.0;
const ABSENT: u8 = 0xff;

/** In comparisons, for a list of this many members of which this many are active. */
@inline export function costOfList(members: u32, active: u32): f64 {
  return <f64>(<i32>members) * (0.5 * <f64>(<i32>active) + COST_OF_POSTING);
}

/** What the common list that `cheapestMerge` chose will cost. */
export let costOfCommonList = 0.0;

/** The posting from which on it saves the most to merge the lists. If it saves nothing, that is their end. */
export function cheapestMerge(): u32 {
  const entries = postings.start;
  const seen = heap.alloc(memberCount);
  memory.fill(seen, 0, memberCount);
  let cheapest = postingCount();
  let greatestSaving = 0.0;
  let costApart = 0.0;
  let members: u32 = 0;
  let active: u32 = 0;
  for (let end = postingCount(); end > 0; ) {
    const term = keyAt(entries, end - 1) >> KIND_BITS;
    let first = end;
    let activeInList: u32 = 0;
    for (; first > 0 && keyAt(entries, first - 1) >> KIND_BITS == term; first--) {
      // One bit says that a member has been seen, and the other that it has been seen active.
      const marks = seen + valueAt(entries, first - 1);
      const isActive = ~keyAt(entries, first - 1) & PASSIVE;
      const before = <u32>load<u8>(marks);
      store<u8>(marks, before | 2 | isActive);
      members += u32(before == 0);
      active += isActive & ~before;
      activeInList += isActive;
    }
    costApart += costOfList(end - first, activeInList);
    if (costApart - costOfList(members, active) > greatestSaving) {
      costOfCommonList = costOfList(members, active);
      greatestSaving = costApart - costOfCommonList;
      cheapest = first;
    }
    end = first;
  }
  heap.free(seen);
  return cheapest;
}

/** Replaces the postings by the common list of those from `first` on. With s = 0 it has every member. */
export function mergeLists(first: u32): void {
  const kinds = heap.alloc(memberCount);
  memory.fill(kinds, ABSENT, memberCount);
  // Backwards, so that each member is left with the kind of its first posting.
  for (let i = postingCount(); i > first; i--) store<u8>(kinds + valueAt(postings.start, i - 1), kindAt(i - 1));
  postings.size = 0;
  for (let index: u32 = 0; index < memberCount; index++) {
    const kind = threshold == 0 ? kindOf(memberAt(index)) : <u32>load<u8>(kinds + index);
    if (kind != ABSENT) setEntry(postings.append(ENTRY_BYTES), 0, kind, index);
  }
  sortEntries(postings.start, postingCount());
}
