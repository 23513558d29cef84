// Takes the candidates through the filters, and last through the definition.
import { overlapPerTerm } from './bounds';
import { Buffer } from '../../../kernels/buffer';
import { Candidate, CANDIDATE_BYTES, candidates, keepIf, openCandidates } from './candidates';
import { distanceBetween } from './grid';
import { Member, signaturesAgree } from './members';
import { shareOf, threshold } from './route';
import { PAIR_BYTES, PairRow, RecordRow, UNRANKED } from '../../../kernels/rows';

/** How a comparison ended: with the test that it failed, or as a pair. */
export enum Outcome {
  Length,
  Position,
  Signature,
  Distance,
  Repeat,
  Similarity,
  Pair,
  /** Not counted: postings whose cells are not neighbours have not met. */
  Grid,
}

/** A count for each Outcome. */
const outcomes = memory.data(8 * 8, 8);
export let pairs: Buffer = changetype<Buffer>(0);
/** Whether a pair is counted only where it first meets, which takes a look at the terms of every one. */
export let countsPairs = false;
let d = 0.0;
let neededPerTerm = 0.0;
let firstSlice: u32 = 0;
let slice: u32 = 0;

/** The task's partition is slice `ofSlice` of those that begin at `first`. */
export function openVerifier(found: Buffer, distance: f64, first: u32, ofSlice: u32, eachPairOnce: bool): void {
  pairs = found;
  d = distance;
  neededPerTerm = overlapPerTerm(threshold);
  openCandidates();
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

/** Keeps the candidates that are pairs for this partition to report, and forgets them all. */
export function verifyCandidates(): void {
  sift(Outcome.Grid);
  if (countsPairs) sift(Outcome.Repeat);
  countOutcome(Outcome.Length, sift(Outcome.Length));
  countOutcome(Outcome.Position, sift(Outcome.Position));
  // At full speed the sweep has tested the signatures, and repeats, which take a look at the terms, go last.
  if (countsPairs) countOutcome(Outcome.Signature, sift(Outcome.Signature));
  countOutcome(Outcome.Distance, sift(Outcome.Distance));
  if (!countsPairs) countOutcome(Outcome.Repeat, sift(Outcome.Repeat));

  const found = keepSimilar();
  countOutcome(Outcome.Pair, found);
  countOutcome(Outcome.Similarity, candidates.size / CANDIDATE_BYTES - found);
  candidates.size = 0;
}

/** Drops the candidates that fail the test, and says how many. Inlined, so that each test gets a loop of its own. */
@inline function sift(test: Outcome): usize {
  const end = candidates.end;
  let to = candidates.start;
  for (let at = to; at < end; at += CANDIDATE_BYTES) {
    const a = changetype<Candidate>(at).a;
    const b = changetype<Candidate>(at).b;
    to = keepIf(passes(test, a, b), to, a, b);
  }
  candidates.endAt(to);
  return (end - to) / CANDIDATE_BYTES;
}

@inline function passes(test: Outcome, a: Member, b: Member): bool {
  if (test == Outcome.Grid) return max(a.column - b.column + 1, a.row - b.row + 1) <= 2;
  if (test == Outcome.Length) return <f64>(<i32>min(a.length, b.length)) >= overlapNeeded(a, b);
  if (test == Outcome.Position) return <f64>(<i32>min(a.length - a.position, b.length - b.position)) >= overlapNeeded(a, b);
  if (test == Outcome.Signature) return signaturesAgree(a, b);
  if (test == Outcome.Distance) return distanceBetween(a.record.x, a.record.y, b.record.x, b.record.y) <= d;
  return meetFirstHere(a, b);
}

@inline function overlapNeeded(a: Member, b: Member): f64 {
  return neededPerTerm * <i32>(a.length + b.length);
}

/** The definition. It writes the pairs, and says how many they are. */
function keepSimilar(): usize {
  const first = pairs.reserve((candidates.size / CANDIDATE_BYTES) * PAIR_BYTES);
  let to = first;
  for (let at = candidates.start; at < candidates.end; at += CANDIDATE_BYTES) {
    const a = changetype<Candidate>(at).a;
    const b = changetype<Candidate>(at).b;
    const overlap = overlapFrom(a.record, a.position, b.record, b.position, <i32>ceil(overlapNeeded(a, b)));
    const pair = changetype<PairRow>(to);
    pair.size = PAIR_BYTES;
    pair.a = min(a.record.rid, b.record.rid);
    pair.b = max(a.record.rid, b.record.rid);
    pair.distance = distanceBetween(a.record.x, a.record.y, b.record.x, b.record.y);
    // Two records without terms give 0 / 0, which is not at least s.
    pair.similarity = <f64>overlap / <f64>(<i32>(a.length + b.length) - overlap);
    to += usize(pair.similarity >= threshold) * PAIR_BYTES;
  }
  pairs.endAt(to);
  return (to - first) / PAIR_BYTES;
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
