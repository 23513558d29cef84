// Takes two records that met in a posting list through the filters, and last through the definition.
import { overlapPerTerm } from './bounds';
import { Buffer } from './buffer';
import { distanceBetween } from './grid';
import { Member, signaturesAgree } from './members';
import { shareOf, threshold } from './route';
import { PAIR_BYTES, PairRow, RecordRow, UNRANKED } from './rows';

/** How a comparison ended: with the test that it failed, or as a pair. */
export enum Outcome {
  Length,
  Position,
  Signature,
  Distance,
  Repeat,
  Similarity,
  Pair,
}

/** A count for each Outcome. */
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

export function outcomeCount(outcome: Outcome): f64 {
  return <f64>load<i64>(outcome << 3, outcomes);
}

@inline export function countOutcome(outcome: Outcome, comparisons: i64): void {
  store<i64>(outcome << 3, load<i64>(outcome << 3, outcomes) + comparisons, outcomes);
}

/** Examines two postings of one term, and keeps them if they are a pair that is this partition's to report. */
export function examine(a: Member, b: Member): void {
  if (a.column - b.column + 1 > 2 || a.row - b.row + 1 > 2) return;
  if (countsPairs && !meetFirstHere(a, b)) return;
  countOutcome(filter(a, b), 1);
}

@inline function filter(a: Member, b: Member): Outcome {
  const sum = a.length + b.length;
  const needed = <u32>(<i32>ceil(overlapPerTerm(threshold) * <i32>sum));
  if (min(a.length, b.length) < needed) return Outcome.Length;
  if (min(a.length - a.position, b.length - b.position) < needed) return Outcome.Position;
  if (!signaturesAgree(a, b)) return Outcome.Signature;

  const first = a.record.rid < b.record.rid ? a.record : b.record;
  const second = first == a.record ? b.record : a.record;
  const distance = distanceBetween(first.x, first.y, second.x, second.y);
  if (!(distance <= d)) return Outcome.Distance;
  if (!meetFirstHere(a, b)) return Outcome.Repeat;

  const overlap = overlapFrom(a.record, a.position, b.record, b.position, needed);
  // Two records without terms give 0 / 0, which is not at least s.
  const similarity = <f64>overlap / <f64>(<i32>sum - overlap);
  if (!(similarity >= threshold)) return Outcome.Similarity;

  const pair = changetype<PairRow>(pairs.append(PAIR_BYTES));
  pair.size = PAIR_BYTES;
  pair.a = first.rid;
  pair.b = second.rid;
  pair.distance = distance;
  pair.similarity = similarity;
  return Outcome.Pair;
}

/** Two records may meet in several tiles and under several terms. Just one of those meetings counts. */
function meetFirstHere(a: Member, b: Member): bool {
  const share = shareOf(max(a.column, b.column), max(a.row, b.row));
  if (share.first != firstSlice) return false;
  if (threshold == 0) return (a.record.rid + b.record.rid) % share.slices == slice;

  // Backwards, so that long records with many shared terms find the last of them at once.
  for (let i = a.position, j = b.position; i > 0 && j > 0; ) {
    const left = a.record.term(i - 1);
    const right = b.record.term(j - 1);
    if (left == right) return left == UNRANKED;
    i -= u32(left > right);
    j -= u32(right > left);
  }
  return true;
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
