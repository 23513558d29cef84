// Takes the candidates through the filters, and last through the definition. Each filter is one loop over the batch,
// which keeps or drops without a branch: the processor could not guess it, and can wait for several records at once.
import { Buffer } from '../../../kernels/buffer';
import { PAIR_BYTES, PairRow } from '../../../kernels/rows';
import { overlapNeeded } from '../../measures/kernels/measures';
import { couldBeKept, keep, similarityToBeat } from './best';
import { Candidate, CANDIDATE_BYTES, candidates, candidatesEnd, endCandidatesAt } from './candidates';
import { distanceBetween } from './grid';
import { best, countsPairs, d, ownsCell, ownsTerm, termSlices } from './group';
import { Member, memberAt } from './members';
import { countOutcome, Outcome } from './outcomes';
import { firstSharedTerm, sharedTerms, sharedWeight, shareTermBefore, similarityOf } from './overlap';
import { threshold, weighted } from './sets';
import { bitsApart, signatureBytes, unitsPerWeight } from './signature';
import { addWork } from './work';

/** To verify a candidate is at least this much work. */
const COST_OF_VERIFYING: u32 = 1024;

let pairs: Buffer = changetype<Buffer>(0);

export function reportPairsTo(found: Buffer): void {
  pairs = found;
}

/** Reports the candidates that are pairs and meet for the first time, and forgets them all. */
export function verifyCandidates(): void {
  if (candidatesEnd == candidates) return;
  addWork(countCandidates() * COST_OF_VERIFYING);
  // To tell a repeat takes a look at the terms, so at full speed that waits until the other filters have passed.
  if (countsPairs) dropRepeats();
  dropByMembers();
  countOutcome(Outcome.Distance, dropByDistance());
  if (!countsPairs) countOutcome(Outcome.Repeat, dropRepeats());
  const found = best > 0 ? offerSimilar() : reportSimilar();
  countOutcome(Outcome.Pair, found);
  countOutcome(Outcome.Similarity, countCandidates() - found);
  endCandidatesAt(candidates);
}

@inline function countCandidates(): u32 {
  return <u32>((candidatesEnd - candidates) / CANDIDATE_BYTES);
}

/** Writes a candidate, and gives the address for the next, which overwrites this one unless it is kept. */
@inline function keepIf(kept: bool, to: usize, at: usize): usize {
  v128.store(to, v128.load(at));
  store<u64>(to, load<u64>(at, 16), 16);
  return to + usize(kept) * CANDIDATE_BYTES;
}

/** Ends the batch here, and says how many candidates that drops. */
@inline function dropFrom(to: usize): usize {
  const dropped = (candidatesEnd - to) / CANDIDATE_BYTES;
  endCandidatesAt(to);
  return dropped;
}

/** The signed terms of a pair differ in at most what is left of both when the overlap is taken from each. */
@inline export function signaturesAllow(a: Member, b: Member, needed: f64): bool {
  return <f64>bitsApart(a.signature, b.signature, signatureBytes) <= <f64>a.signed + <f64>b.signed - 2 * needed;
}

/** The grid, and the length, position and signature filters, none of which reads a record. */
function dropByMembers(): void {
  let to = candidates;
  let met = 0;
  let longEnough = 0;
  let earlyEnough = 0;
  for (let at = to, end = candidatesEnd; at < end; at += CANDIDATE_BYTES) {
    const a = changetype<Candidate>(at).a;
    const b = changetype<Candidate>(at).b;
    const needed = overlapNeeded(a.threshold, a.size, b.size);
    let passes = i32(max(a.column - b.column + 1, a.row - b.row + 1) <= 2) & i32(a.index != b.index);
    met += passes;
    longEnough += passes &= i32(a.size >= needed) & i32(b.size >= needed);
    earlyEnough += passes &= i32(a.rest >= needed) & i32(b.rest >= needed);
    changetype<Candidate>(to).a = a;
    changetype<Candidate>(to).b = b;
    changetype<Candidate>(to).needed = needed;
    to += (passes & i32(signaturesAllow(a, b, needed))) * CANDIDATE_BYTES;
  }
  endCandidatesAt(to);
  countOutcome(Outcome.Length, met - longEnough);
  countOutcome(Outcome.Position, longEnough - earlyEnough);
  countOutcome(Outcome.Signature, earlyEnough - countCandidates());
}

function dropByDistance(): usize {
  let to = candidates;
  for (let at = to, end = candidatesEnd; at < end; at += CANDIDATE_BYTES) {
    const a = changetype<Candidate>(at).a.record;
    const b = changetype<Candidate>(at).b.record;
    const distance = distanceBetween(a.x, a.y, b.x, b.y);
    v128.store(to, v128.load(at));
    changetype<Candidate>(to).distance = distance;
    to += usize(distance <= d) * CANDIDATE_BYTES;
  }
  return dropFrom(to);
}

function dropRepeats(): usize {
  let to = candidates;
  for (let at = to, end = candidatesEnd; at < end; at += CANDIDATE_BYTES) {
    to = keepIf(meetFirstHere(changetype<Candidate>(at).a, changetype<Candidate>(at).b), to, at);
  }
  return dropFrom(to);
}

/** Two records may meet in several tiles and under several terms. Just one of those meetings counts. */
@inline function meetFirstHere(a: Member, b: Member): bool {
  if (shareTermBefore(a.record, a.position, b.record, b.position)) return false;
  // The common list also brings together records whose first shared term is another slice's.
  if (termSlices > 1 && !ownsTerm(firstSharedTerm(a.record, a.position, b.record, b.position))) return false;
  return ownsCell(max(a.column, b.column), max(a.row, b.row));
}

/** By the definition, or NaN if the overlap falls short. */
@inline function similarityOfCandidate(candidate: Candidate): f64 {
  const a = candidate.a;
  const b = candidate.b;
  const needed = candidate.needed;
  if (!weighted) {
    const shared = sharedTerms(a.record, a.position, b.record, b.position, <i32>ceil(needed));
    return shared < needed ? NaN : similarityOf(a.record, b.record, shared);
  }
  const aSpare = (a.rest - needed) / unitsPerWeight;
  const bSpare = (b.rest - needed) / unitsPerWeight;
  const overlap = sharedWeight(a.record, a.position, aSpare, b.record, b.position, bSpare);
  return overlap * unitsPerWeight < needed ? NaN : similarityOf(a.record, b.record, overlap);
}

/** Writes the pairs, and says how many they are. */
function reportSimilar(): u32 {
  const first = pairs.reserve(countCandidates() * PAIR_BYTES);
  let to = first;
  for (let at = candidates, end = candidatesEnd; at < end; at += CANDIDATE_BYTES) {
    const candidate = changetype<Candidate>(at);
    const similarity = similarityOfCandidate(candidate);
    const pair = changetype<PairRow>(to);
    pair.size = PAIR_BYTES;
    pair.a = min(candidate.a.record.rid, candidate.b.record.rid);
    pair.b = max(candidate.a.record.rid, candidate.b.record.rid);
    pair.distance = candidate.distance;
    pair.similarity = similarity;
    to += usize(similarity >= threshold) * PAIR_BYTES;
  }
  pairs.endAt(to);
  return <u32>((to - first) / PAIR_BYTES);
}

/** Gives the pairs to their probes' heaps. Once a probe has all its partners, it demands as much as the worst of them. */
function offerSimilar(): u32 {
  let found: u32 = 0;
  for (let at = candidates, end = candidatesEnd; at < end; at += CANDIDATE_BYTES) {
    const candidate = changetype<Candidate>(at);
    const probe = candidate.a;
    const partner = candidate.b.record.rid;
    if (!couldBeKept(probe.index, 1, candidate.distance, partner)) continue;
    const similarity = similarityOfCandidate(candidate);
    if (!(similarity >= threshold)) continue;
    found++;
    keep(probe.index, probe.record.rid, partner, candidate.distance, similarity);
    if (similarityToBeat(probe.index) <= probe.threshold) continue;
    probe.demand(similarityToBeat(probe.index));
    memberAt(probe.index).threshold = probe.threshold;
  }
  return found;
}
