// Takes two records that met in a posting list through the filters, cheapest first, and last through the definition.
import { overlapPerTerm } from './bounds';
import { Buffer } from './buffer';
import { distanceBetween } from './grid';
import { ALLOWANCE_BITS, bitsApart, Member } from './members';
import { shareOf, threshold } from './route';
import { PAIR_BYTES, PairRow, RecordRow, UNRANKED } from './rows';

/** How far a comparison got. */
export enum Passed {
  Cell,
  Signature,
  Length,
  Position,
  Distance,
  FirstMeeting,
  Similarity,
}

/** For each value of Passed, the comparisons that got just that far. */
const outcomes = memory.data(8 * 8, 8);
export let pairs: Buffer = changetype<Buffer>(0);
/** Whether a pair is counted only where it first meets, which takes a look at the terms of every one. */
export let countsPairs = false;
let d = 0.0;
let firstSlice: u32 = 0;
let slice: u32 = 0;

/** The task's partition is slice `ofSlice` of those that begin at `first`. */
export function openVerifier(found: Buffer, distance: f64, first: u32, ofSlice: u32, eachPairOnce: bool): void {
  pairs = found;
  d = distance;
  firstSlice = first;
  slice = ofSlice;
  countsPairs = eachPairOnce;
  memory.fill(outcomes, 0, 8 * 8);
}

export function outcomeCount(passed: Passed): f64 {
  return <f64>load<i64>(passed << 3, outcomes);
}

@inline export function countOutcome(passed: Passed, comparisons: i64): void {
  store<i64>(passed << 3, load<i64>(passed << 3, outcomes) + comparisons, outcomes);
}

/** Examines two postings of `term`, and keeps them if they are a pair that is this partition's to report. */
export function examine(a: Member, b: Member, term: u32): void {
  if (a.column - b.column + 1 > 2 || a.row - b.row + 1 > 2) return;
  if (countsPairs && !meetFirstHere(a, b, term)) return;
  countOutcome(filter(a, b, term), 1);
}

@inline function filter(a: Member, b: Member, term: u32): Passed {
  if (bitsApart(a.low, a.high, b) << ALLOWANCE_BITS > a.allowance + b.allowance) return Passed.Cell;
  const sum = a.length + b.length;
  const needed = <u32>(<i32>ceil(overlapPerTerm(threshold) * <i32>sum));
  if (min(a.length, b.length) < needed) return Passed.Signature;
  if (min(a.length - a.position, b.length - b.position) < needed) return Passed.Length;

  const first = a.record.rid < b.record.rid ? a.record : b.record;
  const second = first == a.record ? b.record : a.record;
  const distance = distanceBetween(first.x, first.y, second.x, second.y);
  if (!(distance <= d)) return Passed.Position;
  if (!meetFirstHere(a, b, term)) return Passed.Distance;

  const overlap = overlapFrom(a.record, a.position, b.record, b.position, needed);
  // Two records without terms give 0 / 0, which is not at least s.
  const similarity = <f64>overlap / <f64>(<i32>sum - overlap);
  if (!(similarity >= threshold)) return Passed.FirstMeeting;

  const pair = changetype<PairRow>(pairs.append(PAIR_BYTES));
  pair.size = PAIR_BYTES;
  pair.a = first.rid;
  pair.b = second.rid;
  pair.distance = distance;
  pair.similarity = similarity;
  return Passed.Similarity;
}

/** Two records may meet in several tiles and under several terms. Just one of those meetings counts. */
function meetFirstHere(a: Member, b: Member, term: u32): bool {
  const share = shareOf(max(a.column, b.column), max(a.row, b.row));
  if (share.first != firstSlice) return false;
  if (threshold == 0) return (a.record.rid + b.record.rid) % share.slices == slice;

  // Both have `term`, so the merge stops inside both.
  let p = a.record.terms;
  let q = b.record.terms;
  while (true) {
    const left = load<u32>(p);
    const right = load<u32>(q);
    if (max(left, right) == term) return true;
    if (left == right && left != UNRANKED) return false;
    p += usize(left <= right) << 2;
    q += usize(right <= left) << 2;
  }
}

/** The terms that two records share from these positions on. It stops early once `needed` is out of reach. */
function overlapFrom(a: RecordRow, i: u32, b: RecordRow, j: u32, needed: i32): i32 {
  const aLength = a.length;
  const bLength = b.length;
  let overlap = 0;
  while (<i32>min(aLength - i, bLength - j) >= max(needed - overlap, 1)) {
    const left = a.term(i);
    const right = b.term(j);
    overlap += i32(left == right) & i32(left != UNRANKED);
    i += u32(left <= right);
    j += u32(right <= left);
  }
  return overlap;
}
