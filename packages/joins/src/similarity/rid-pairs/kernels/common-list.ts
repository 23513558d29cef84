// Two long sets over a small vocabulary share many prefix terms, and would be compared under each. So the lists from
// some term on are merged into one, the common list, which has each of their members once. It may take the place of
// all lists: where records have few neighbours too, it costs less to compare them all than to make an index.
import { ENTRY_BYTES, setEntry, sortEntries } from '../../../kernels/radix-sort';
import { COST_OF_POSTING, costOfCommonList, costOfLists, pairsIn } from './costs';
import { best, termSlices } from './group';
import { memberAt, memberCount } from './members';
import { indexAt, kindAt, kindOf, pairsInLists, PASSIVE, postingCount, postings, termAt, unknownPosition, valueOfPosting } from './postings';
import { probingPrefix, threshold } from './sets';

const SAMPLES: u32 = 256;
/** Below this threshold, signatures drop few pairs. */
const LOW_THRESHOLD = 0.15;
const ABSENT: u8 = 0xff;

/** Whether lists may cost less than a common list of all members, by a sample of the prefixes. */
export function indexMayPay(): bool {
  // With s = 0 every pair is wanted, whatever it shares.
  if (threshold == 0 && best == 0) return false;
  // Lists bring the best partners first, which raises the thresholds to where signatures work.
  if (best > 0 && threshold < LOW_THRESHOLD) return true;
  const step = memberCount / SAMPLES + 1;
  let posted = 0.0;
  let lastTerm: u32 = 1;
  for (let index: u32 = step / 2; index < memberCount; index += step) {
    const member = memberAt(index);
    const prefix = probingPrefix(member.record);
    if (prefix <= member.position) continue;
    posted += <f64>(prefix - member.position) * step;
    lastTerm = max(lastTerm, member.record.term(prefix - 1));
  }
  // Lists have the fewest pairs when they are equally long. With `best`, most of those are never compared.
  const fewestPairs = best > 0 ? 0 : (0.25 * posted * posted) / lastTerm;
  const leastCost = posted * COST_OF_POSTING + costOfLists(posted, fewestPairs);
  return leastCost / termSlices < costOfCommonList(memberCount, memberCount);
}

/** What the common list that `cheapestMerge` chose will cost. */
export let costOfMerged = 0.0;

/** The posting from which on it saves the most to merge the lists. If it saves nothing, that is their end. */
export function cheapestMerge(): u32 {
  const marks = heap.alloc(memberCount);
  memory.fill(marks, 0, memberCount);
  members = active = 0;
  let cheapest = postingCount();
  let greatestSaving = 0.0;
  let costApart = 0.0;
  let costTogether = 0.0;
  for (let end = postingCount(), costOfAll = costOfLists(end, pairsInLists); end > 0 && costTogether < costOfAll - greatestSaving; ) {
    const first = markList(end, marks);
    costApart += costOfLists(end - first, pairsIn(end - first, activeInList));
    costTogether = costOfCommonList(members, active);
    if (costApart - costTogether > greatestSaving) {
      greatestSaving = costApart - costTogether;
      costOfMerged = costTogether;
      cheapest = first;
    }
    end = first;
  }
  heap.free(marks);
  return cheapest;
}

// How many members have been marked, and marked as active, and how many of the last list's postings were active.
let members: u32 = 0;
let active: u32 = 0;
let activeInList: u32 = 0;

/** Marks the members of the list that ends here, and gives its first posting. */
function markList(end: u32, marks: usize): u32 {
  let first = end;
  activeInList = 0;
  for (const term = termAt(end - 1); first > 0 && termAt(first - 1) == term; first--) {
    const isActive = ~kindAt(first - 1) & PASSIVE;
    const before = <u32>load<u8>(marks + indexAt(first - 1));
    store<u8>(marks + indexAt(first - 1), before | 2 | isActive);
    members += u32(before == 0);
    active += isActive & ~before;
    activeInList += isActive;
  }
  return first;
}

/** Replaces the postings by one list: of the members of those from `first` on, or else of every member. */
export function mergeLists(first: u32, everyMember: bool): void {
  const kinds = heap.alloc(memberCount);
  memory.fill(kinds, ABSENT, memberCount);
  // Backwards, so that each member is left with the kind of its first posting.
  for (let i = postingCount(); i > first; i--) store<u8>(kinds + indexAt(i - 1), kindAt(i - 1));
  postings.size = 0;
  for (let index: u32 = 0; index < memberCount; index++) {
    const kind = everyMember ? kindOf(memberAt(index)) : <u32>load<u8>(kinds + index);
    const position = first == 0 ? memberAt(index).position : unknownPosition;
    if (kind != ABSENT) setEntry(postings.append(ENTRY_BYTES), 0, kind, valueOfPosting(index, position));
  }
  sortEntries(postings.start, postingCount());
}
