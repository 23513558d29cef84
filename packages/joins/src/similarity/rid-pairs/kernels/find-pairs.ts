// Joins the records of one partition: index their prefixes, then sweep the lists of each term in turn.
import { Buffer, keepLoads, TOUCHED_TOGETHER } from '../../../kernels/buffer';
import { describeAll, Member, MEMBER_BYTES, memberAt, signaturesAgree } from './members';
import { KIND_BITS, LAST_POSITION, POSITION_BITS, postPrefixes, PROBES_ONLY, SECOND_SET } from './postings';
import { ENTRY_BYTES, keyAt, valueAt } from '../../../kernels/radix-sort';
import { threshold } from './route';
import { countRows, RecordRow } from '../../../kernels/rows';
import { sweep } from './sweep';
import { countOutcome, countsPairs, Outcome, verifyCandidates } from './verify';

// Which kinds of posting probe which. Of any pair, the smaller record has the first shared term in its indexing
// prefix, so two postings that only probe need never meet.
const WITHIN_ONE_SET = memory.data<u8>([0, 0, <u8>PROBES_ONLY, 0]);
const BETWEEN_TWO_SETS = memory.data<u8>([
  <u8>SECOND_SET, 0,
  <u8>(SECOND_SET | PROBES_ONLY), 0,
  <u8>PROBES_ONLY, <u8>SECOND_SET,
]);
const KINDS: u32 = 1 << KIND_BITS;
/** Postings to get through in one call. V8 swaps in its optimised code only between calls. */
const POSTINGS_PER_CALL: u32 = 16384;
const FEW_POSTINGS: u32 = 6;
const LISTS_BYTES: usize = 512 * MEMBER_BYTES;

let members: usize = 0;
let postings: usize = 0;
let postingCount: u32 = 0;
let twoSets = false;
/** The members of the latest terms' postings, copied side by side, and where each kind of the last term begins. */
let lists: Buffer = changetype<Buffer>(0);
const listStarts = memory.data((KINDS + 1) * 4, 4);
// Where to go on after a pause.
let nextPosting: u32 = 0;
let touchedTo: u32 = 0;
let meeting: u32 = 0;
let pausedAt: usize = 0;

/** Prepares to join `records` with each other or, if `secondSet` is not 0, those before that offset with the rest. */
export function indexRecords(records: Buffer, secondSet: usize, slice: u32, slices: u32): void {
  twoSets = secondSet != 0;
  const count = countRows(records.start, records.end);
  members = describeAll(records, count, threshold);
  const posted = postPrefixes(members, count, twoSets ? records.start + secondSet : records.end, threshold, slice, slices);
  postings = posted.start;
  postingCount = <u32>(posted.size / ENTRY_BYTES);
  lists = new Buffer(LISTS_BYTES);
  nextPosting = touchedTo = pausedAt = 0;
}

/** Adds some more pairs to the verifier's buffer. False once it has found them all. */
export function findMorePairs(): bool {
  if (pausedAt && !sweepLists()) return true;
  const stop = min(postingCount, nextPosting + POSTINGS_PER_CALL);
  while (nextPosting < stop) {
    if (nextPosting >= touchedTo) touchMembers();
    const first = nextPosting;
    const term = keyAt(postings, first) >> KIND_BITS;
    let end = first + 1;
    while (end < postingCount && keyAt(postings, end) >> KIND_BITS == term) end++;
    nextPosting = end;
    if (end - first <= FEW_POSTINGS && !countsPairs && noneAlike(first, end)) continue;
    gatherLists(first, end, term);
    meeting = 0;
    if (!sweepLists()) return true;
  }
  verifyCandidates();
  return nextPosting < postingCount;
}

function touchMembers(): void {
  let touched: u32 = 0;
  touchedTo = min(postingCount, nextPosting + 2 * TOUCHED_TOGETHER);
  for (let i = nextPosting; i < touchedTo; i++) touched += <u32>memberOf(i).low + memberOf(i).position;
  keepLoads(touched);
}

/** Most lists are tiny and hold no pair, which their signatures show at less cost than gathering them. */
@inline function noneAlike(first: u32, end: u32): bool {
  let alike: u32 = 0;
  for (let i = first + 1; i < end; i++) {
    const member = memberOf(i);
    for (let j = first; j < i; j++) alike |= u32(signaturesAgree(member, memberOf(j)));
  }
  if (alike == 0) countOutcome(Outcome.Signature, ((end - first) * (end - first - 1)) >> 1);
  return alike == 0;
}

@inline function memberOf(posting: u32): Member {
  return memberAt(members, valueAt(postings, posting) >> POSITION_BITS);
}

function gatherLists(first: u32, end: u32, term: u32): void {
  const bytes = (end - first) * MEMBER_BYTES;
  if (lists.size + bytes > LISTS_BYTES) {
    // Candidates point into the lists.
    verifyCandidates();
    lists.size = 0;
  }
  let to = lists.append(bytes);
  let i = first;
  for (let kind: u32 = 0; kind < KINDS; kind++) {
    store<usize>(kind << 2, to, listStarts);
    for (; i < end && (keyAt(postings, i) & (KINDS - 1)) == kind; i++, to += MEMBER_BYTES) {
      const from = changetype<usize>(memberOf(i));
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      const posting = changetype<Member>(to);
      const position = valueAt(postings, i) & LAST_POSITION;
      posting.record = changetype<Member>(from).record;
      posting.position = position < LAST_POSITION ? position : positionOf(term, posting.record);
    }
  }
  store<usize>(KINDS << 2, to, listStarts);
}

function positionOf(term: u32, record: RecordRow): u32 {
  let low: u32 = 0;
  for (let high = record.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (record.term(middle) < term) low = middle + 1;
    else high = middle;
  }
  return low;
}

@inline function listStart(kind: u32): usize {
  return load<usize>(kind << 2, listStarts);
}

/** False if it paused. */
function sweepLists(): bool {
  const meetings = twoSets ? BETWEEN_TWO_SETS : WITHIN_ONE_SET;
  for (const count: u32 = twoSets ? 3 : 2; meeting < count; meeting++) {
    const probes = <u32>load<u8>(meetings + meeting * 2);
    const list = <u32>load<u8>(meetings + meeting * 2, 1);
    const probesEnd = listStart(probes + 1);
    if (listStart(probes) == probesEnd || listStart(list) == listStart(list + 1)) continue;
    pausedAt = sweep(pausedAt ? pausedAt : listStart(probes), probesEnd, listStart(list), listStart(list + 1));
    if (pausedAt < probesEnd) return false;
    pausedAt = 0;
  }
  return true;
}
