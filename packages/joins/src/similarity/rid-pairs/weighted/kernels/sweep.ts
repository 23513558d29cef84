// Lists the records under each prefix term that this group owns, lightest first, and compares those of each list.
import { Buffer } from '../../../../kernels/buffer';
import { ENTRY_BYTES, keyAt, setEntry, sortEntries, valueAt } from '../../../../kernels/radix-sort';
import { countRows, PAIR_BYTES, PairRow, sizeOfRow } from '../../../../kernels/rows';
import { BagRow, meetFirstHere, Member, MEMBER_BYTES, restsAllow, signaturesAllow, similarityOf } from './bags';

/** Comparisons in one call. That bounds the pairs that wait, and V8 swaps in its optimised code only between calls. */
const WORK_PER_CALL: u32 = 32768;

/** In the order of STEPS in ../join-bags.ts. */
enum Step {
  Size,
  Position,
  Signature,
  FirstMeeting,
  Similarity,
}
const survivors = memory.data(5 * 8, 8);

let threshold = 0.0;
let share = 0.0;
/** Where the second batch's rows begin, if only pairs between two batches are wanted. */
let secondBatch: usize = 0;
let postings: usize = 0;
let postingCount: u32 = 0;
let nextPosting: u32 = 0;
/** The members of the current term, copied side by side, and the next of them to compare with those after it. */
let list: Buffer = changetype<Buffer>(0);
let nextProbe: usize = 0;

export function survivorsOf(step: Step): f64 {
  return <f64>load<i64>(step << 3, survivors);
}

@inline function count(step: Step, comparisons: u32): void {
  store<i64>(step << 3, load<i64>(step << 3, survivors) + comparisons, survivors);
}

/** A term belongs to the group `term % groups`. */
export function indexBags(rows: Buffer, secondOffset: usize, t: f64, group: u32, groups: u32): void {
  threshold = t;
  share = t / (1 + t);
  secondBatch = secondOffset ? rows.start + secondOffset : 0;
  memory.fill(survivors, 0, 5 * 8);

  const bags = countRows(rows.start, rows.end);
  const byTotal = heap.alloc(bags * ENTRY_BYTES);
  for (let i: u32 = 0, at = rows.start; i < bags; i++, at += sizeOfRow(at)) {
    setEntry(byTotal, i, reinterpret<u32>(<f32>changetype<BagRow>(at).total), <u32>at);
  }
  sortEntries(byTotal, bags);

  const members = heap.alloc(bags * MEMBER_BYTES);
  const posted = new Buffer(bags * ENTRY_BYTES);
  for (let i: u32 = 0, member = members; i < bags; i++, member += MEMBER_BYTES) {
    const bag = changetype<BagRow>(valueAt(byTotal, i));
    changetype<Member>(member).describe(bag);
    for (let position: u32 = 0; position < bag.prefixLength; position++) {
      if (bag.term(position) % groups == group) setEntry(posted.append(ENTRY_BYTES), 0, bag.term(position), <u32>member);
    }
  }
  postings = posted.start;
  postingCount = <u32>(posted.size / ENTRY_BYTES);
  sortEntries(postings, postingCount);
  list = new Buffer(1024 * MEMBER_BYTES);
  nextProbe = list.end;
  nextPosting = 0;
}

/** Adds some more pairs to `pairs`. False once it has found them all. */
export function findMorePairs(pairs: Buffer): bool {
  for (let work: u32 = 0; work < WORK_PER_CALL; work++) {
    if (nextProbe == list.end) {
      if (nextPosting == postingCount) return false;
      gatherList();
    }
    work += probe(changetype<Member>(nextProbe), list.end, pairs);
    nextProbe += MEMBER_BYTES;
  }
  return true;
}

function gatherList(): void {
  const term = keyAt(postings, nextPosting);
  for (list.size = 0; nextPosting < postingCount && keyAt(postings, nextPosting) == term; nextPosting++) {
    const member = <usize>valueAt(postings, nextPosting);
    changetype<Member>(member).advanceTo(term, share);
    const to = list.append(MEMBER_BYTES);
    for (let at: usize = 0; at < MEMBER_BYTES; at += 16) v128.store(to + at, v128.load(member + at));
  }
  nextProbe = list.start;
}

/** Compares a member with those after it, as far as its reach goes, and says how many they were. */
function probe(a: Member, end: usize, pairs: Buffer): u32 {
  const start = changetype<usize>(a) + MEMBER_BYTES;
  let inReach: u32 = 0;
  let at = start;
  for (; at < end && changetype<Member>(at).total <= a.reach; at += MEMBER_BYTES) {
    const b = changetype<Member>(at);
    const reaches = u32(a.total <= b.reach);
    inReach += reaches;
    if (reaches & u32(signaturesAllow(a, b))) verify(a, b, pairs);
  }
  const compared = <u32>((at - start) / MEMBER_BYTES);
  count(Step.Size, compared);
  count(Step.Position, inReach);
  return compared;
}

function verify(a: Member, b: Member, pairs: Buffer): void {
  count(Step.Signature, 1);
  const inOneBatch = (secondBatch > changetype<usize>(a.bag)) == (secondBatch > changetype<usize>(b.bag));
  if ((secondBatch != 0 && inOneBatch) || !meetFirstHere(a, b)) return;
  count(Step.FirstMeeting, 1);
  if (!restsAllow(a, b)) return;
  const similarity = similarityOf(a.bag, b.bag);
  if (!(similarity >= threshold)) return;
  count(Step.Similarity, 1);

  const pair = changetype<PairRow>(pairs.append(PAIR_BYTES));
  pair.size = PAIR_BYTES;
  pair.a = min(a.bag.rid, b.bag.rid);
  pair.b = max(a.bag.rid, b.bag.rid);
  pair.distance = 0;
  pair.similarity = similarity;
}
