// Takes two members through the filters, and last through the definition.
import { Buffer } from '../../../kernels/buffer';
import { PAIR_BYTES, PairRow } from '../../../kernels/rows';
import { overlapNeeded } from '../../measures/kernels/measures';
import { couldBeKept, keep, similarityToBeat } from './best';
import { distanceBetween } from './grid';
import { best, countsPairs, d, ownsCell, ownsTerm, termSlices } from './group';
import { Member, memberAt } from './members';
import { Outcome } from './outcomes';
import { firstSharedTerm, sharedTerms, sharedWeight, shareTermBefore, similarityOf } from './overlap';
import { threshold, weighted } from './sets';
import { bitsApart, signatureBytes, unitsPerWeight } from './signature';

export let pairs: Buffer = changetype<Buffer>(0);

export function reportPairsTo(found: Buffer): void {
  pairs = found;
}

/** The rests of a pair differ in at most what is left of both when the overlap is taken from each. */
@inline export function signaturesAllow(a: Member, b: Member, needed: f64): bool {
  return <f64>bitsApart(a.signature, b.signature, signatureBytes) <= <f64>a.rest + <f64>b.rest - 2 * needed;
}

/** Reports the probe `a` and `b` if they are a pair, and this is where they first meet. */
export function verify(a: Member, b: Member): Outcome {
  if (max(a.column - b.column + 1, a.row - b.row + 1) > 2 || a.index == b.index) return Outcome.Uncounted;
  // To tell a repeat takes a look at the terms, so at full speed that waits until the other filters have passed.
  if (countsPairs && !meetFirstHere(a, b)) return Outcome.Uncounted;
  const needed = overlapNeeded(a.threshold, a.size, b.size);
  if (a.size < needed || b.size < needed) return Outcome.Length;
  if (a.rest < needed || b.rest < needed) return Outcome.Position;
  if (!signaturesAllow(a, b, needed)) return Outcome.Signature;
  const distance = distanceBetween(a.record.x, a.record.y, b.record.x, b.record.y);
  if (!(distance <= d)) return Outcome.Distance;
  if (!countsPairs && !meetFirstHere(a, b)) return Outcome.Repeat;
  if (best > 0 && !couldBeKept(a.index, 1, distance, b.record.rid)) return Outcome.Similarity;

  const overlap = overlapOfRests(a, b, needed);
  if (overlap * unitsPerWeight < needed) return Outcome.Similarity;
  const similarity = similarityOf(a.record, b.record, overlap);
  if (!(similarity >= threshold)) return Outcome.Similarity;
  if (best > 0) offer(a, b, distance, similarity);
  else report(a.record.rid, b.record.rid, distance, similarity);
  return Outcome.Pair;
}

/** Two records may meet in several tiles and under several terms. Just one of those meetings counts. */
function meetFirstHere(a: Member, b: Member): bool {
  if (shareTermBefore(a.record, a.position, b.record, b.position)) return false;
  if (!ownsCell(max(a.column, b.column), max(a.row, b.row))) return false;
  // The common list also brings together records whose first shared term is another slice's.
  return termSlices == 1 || ownsTerm(firstSharedTerm(a.record, a.position, b.record, b.position));
}

/** Exact if it is at least `needed`. */
@inline function overlapOfRests(a: Member, b: Member, needed: f64): f64 {
  if (!weighted) return <f64>sharedTerms(a.record, a.position, b.record, b.position, <i32>ceil(needed));
  const aSpare = (a.rest - needed) / unitsPerWeight;
  const bSpare = (b.rest - needed) / unitsPerWeight;
  return sharedWeight(a.record, a.position, aSpare, b.record, b.position, bSpare);
}

@inline function report(a: u32, b: u32, distance: f64, similarity: f64): void {
  const pair = changetype<PairRow>(pairs.append(PAIR_BYTES));
  pair.size = PAIR_BYTES;
  pair.a = min(a, b);
  pair.b = max(a, b);
  pair.distance = distance;
  pair.similarity = similarity;
}

/** Once the probe has all its partners, the filters demand as much as the worst of them. */
function offer(a: Member, b: Member, distance: f64, similarity: f64): void {
  keep(a.index, a.record.rid, b.record.rid, distance, similarity);
  if (similarityToBeat(a.index) <= a.threshold) return;
  a.demand(similarityToBeat(a.index));
  memberAt(a.index).threshold = a.threshold;
}
