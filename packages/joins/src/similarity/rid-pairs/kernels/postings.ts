// The inverted index of one partition: an entry for each prefix term of each record, sorted by term, kind and cell.
import { indexingPrefix, probingPrefix } from './bounds';
import { Buffer, keepLoads, TOUCHED_TOGETHER } from '../../../kernels/buffer';
import { memberAt } from './members';
import { ENTRY_BYTES, keyAt, setEntry, sortEntries } from '../../../kernels/radix-sort';
import { sliceOf } from './route';
import { RecordRow, UNRANKED } from '../../../kernels/rows';

// A posting's key is its term, then two bits for its kind.
export const KIND_BITS = 2;
/** The term is past the indexing prefix, so it can only find records that are smaller. */
export const PROBES_ONLY: u32 = 1;
/** The record is in the second of two sets that are being joined with each other. */
export const SECOND_SET: u32 = 2;
// Its value is the member's index, then a byte for the term's position, which stops at 255.
export const POSITION_BITS = 8;
export const LAST_POSITION: u32 = 255;

/** Posts the terms that belong to this slice. Records from the address `secondSet` on are of the second set. */
export function postPrefixes(members: usize, count: u32, secondSet: usize, s: f64, slice: u32, slices: u32): Buffer {
  const postings = new Buffer(count * ENTRY_BYTES);
  for (let index: u32 = 0; index < count; index++) {
    if (index % TOUCHED_TOGETHER == 0) touchRecords(members, index, min(count, index + TOUCHED_TOGETHER));
    const member = memberAt(members, index);
    const set = changetype<usize>(member.record) < secondSet ? 0 : SECOND_SET;
    // With s = 0 any two records may be a pair, so all go in one list.
    if (s == 0) setEntry(postings.append(ENTRY_BYTES), 0, set, index << POSITION_BITS);
    else postPrefix(postings, member.record, index, set, s, slice, slices);
  }
  sortEntries(postings.start, <u32>(postings.size / ENTRY_BYTES));
  dropLonePostings(postings);
  return postings;
}

function touchRecords(members: usize, first: u32, end: u32): void {
  let touched: u32 = 0;
  for (let i = first; i < end; i++) touched += memberAt(members, i).record.size + memberAt(members, i).record.term(2);
  keepLoads(touched);
}

/** Most postings are the only one of their term. Dropping them without a branch is cheaper than visiting them. */
function dropLonePostings(postings: Buffer): void {
  const count = <u32>(postings.size / ENTRY_BYTES);
  if (count == 0) return;
  setEntry(postings.reserve(ENTRY_BYTES), 0, ~keyAt(postings.start, count - 1), 0);
  const entries = postings.start;
  let kept: u32 = 0;
  for (let i: u32 = 0, likePrevious: u32 = 0; i < count; i++) {
    const likeNext = u32((keyAt(entries, i) ^ keyAt(entries, i + 1)) >> KIND_BITS == 0);
    store<u64>(entries + (kept << 3), load<u64>(entries + (i << 3)));
    kept += likePrevious | likeNext;
    likePrevious = likeNext;
  }
  postings.size = kept * ENTRY_BYTES;
}

function postPrefix(postings: Buffer, record: RecordRow, index: u32, set: u32, s: f64, slice: u32, slices: u32): void {
  const probing = probingPrefix(record.length, s);
  const indexing = indexingPrefix(record.length, s);
  const entries = postings.reserve(probing * ENTRY_BYTES);
  let posted: u32 = 0;
  for (let position: u32 = 0; position < probing; position++) {
    const term = record.term(position);
    const key = (term << KIND_BITS) | set | u32(position >= indexing);
    setEntry(entries, posted, key, (index << POSITION_BITS) | min(position, LAST_POSITION));
    posted += u32(term != UNRANKED) & u32(sliceOf(term, slices) == slice);
  }
  postings.size += posted * ENTRY_BYTES;
}
