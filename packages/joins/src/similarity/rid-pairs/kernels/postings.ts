// The inverted index of one group: an entry for each prefix term of each member, sorted by term, kind and member.
// The entries of one term are its list.
import { Buffer, keepLoads, TOUCHED_TOGETHER } from '../../../kernels/buffer';
import { ENTRY_BYTES, keyAt, setEntry, sortEntries, valueAt } from '../../../kernels/radix-sort';
import { best, ownsProbe, ownsTerm, twoSides } from './group';
import { Member, memberAt, memberCount, secondSetAt } from './members';
import { indexingPrefix, probingPrefix, weighted } from './sets';

// A posting's key is its term, then two bits for its kind.
export const KIND_BITS = 2;
export const KINDS: u32 = 1 << KIND_BITS;
/**
 * Two passive postings need never meet. Of any pair, the smaller record has the first shared term in its indexing
 * prefix, so the terms past that are passive. With `best`, all those of a record that looks for no partners here are.
 */
export const PASSIVE: u32 = 1;
/** The record is in the second of two sets that are being joined with each other. */
export const SECOND_SET: u32 = 2;

// Its value is the index of its member, then the term's position in the bits that are left.
let positionBits: u32 = 0;
/** In place of a position that does not fit, or would not be enough: the member has to be advanced. */
export let unknownPosition: u32 = 0;

/** How many comparisons it would take to compare every two postings of each list. */
export let pairsInLists = 0.0;
export let postings: Buffer = changetype<Buffer>(0);

@inline export function postingCount(): u32 {
  return <u32>(postings.size / ENTRY_BYTES);
}

@inline export function termAt(posting: u32): u32 {
  return keyAt(postings.start, posting) >> KIND_BITS;
}

@inline export function kindAt(posting: u32): u32 {
  return keyAt(postings.start, posting) & (KINDS - 1);
}

@inline export function indexAt(posting: u32): u32 {
  return valueAt(postings.start, posting) >> positionBits;
}

@inline export function positionAt(posting: u32): u32 {
  return valueAt(postings.start, posting) & unknownPosition;
}

@inline export function valueOfPosting(index: u32, position: u32): u32 {
  return (index << positionBits) | min(position, unknownPosition);
}

/** The kind of a member's first postings. */
@inline export function kindOf(member: Member): u32 {
  const inSecond = changetype<usize>(member.record) >= secondSetAt;
  const passive = best > 0 && ((twoSides && inSecond) || !ownsProbe(member.record));
  return u32(inSecond) * SECOND_SET + u32(passive) * PASSIVE;
}

export function openPostings(): void {
  positionBits = clz(memberCount | 1);
  unknownPosition = (1 << positionBits) - 1;
  pairsInLists = 0;
  postings = new Buffer(memberCount * ENTRY_BYTES);
}

/** Posts the terms that belong to this group. */
export function postPrefixes(): void {
  for (let first: u32 = 0; first < memberCount; first += TOUCHED_TOGETHER) {
    const end = min(memberCount, first + TOUCHED_TOGETHER);
    touchRecords(first, end);
    for (let index = first; index < end; index++) postPrefix(memberAt(index));
  }
  sortEntries(postings.start, postingCount());
  dropLonePostings();
}

function touchRecords(first: u32, end: u32): void {
  let touched: u32 = 0;
  for (let i = first; i < end; i++) touched += memberAt(i).record.size + memberAt(i).record.term(2);
  keepLoads(touched);
}

function postPrefix(member: Member): void {
  const record = member.record;
  const index = member.index;
  const kind = kindOf(member);
  const probing = probingPrefix(record);
  const active = best > 0 ? probing : indexingPrefix(record);
  const entries = postings.reserve(probing * ENTRY_BYTES);
  let posted: u32 = 0;
  for (let position = member.position; position < probing; position++) {
    const term = record.term(position);
    setEntry(entries, posted, (term << KIND_BITS) | kind | u32(position >= active), valueOfPosting(index, weighted ? unknownPosition : position));
    posted += u32(ownsTerm(term));
  }
  postings.size += posted * ENTRY_BYTES;
}

/** Most postings are the only one of their term. Dropping them without a branch is cheaper than visiting them. */
function dropLonePostings(): void {
  const count = postingCount();
  if (count == 0) return;
  setEntry(postings.reserve(ENTRY_BYTES), 0, ~keyAt(postings.start, count - 1), 0);
  const entries = postings.start;
  let kept: u32 = 0;
  let pairs: i64 = 0;
  for (let i: u32 = 0, before: u32 = 0; i < count; i++) {
    const likeNext = u32((keyAt(entries, i) ^ keyAt(entries, i + 1)) >> KIND_BITS == 0);
    store<u64>(entries + (kept << 3), load<u64>(entries + (i << 3)));
    kept += u32(before > 0) | likeNext;
    pairs += before;
    before = (before + 1) & (0 - likeNext);
  }
  pairsInLists = <f64>pairs;
  postings.size = kept * ENTRY_BYTES;
}
