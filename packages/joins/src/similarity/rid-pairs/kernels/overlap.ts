// What two records have in common, by merging their sorted terms.
import { RecordRow, UNRANKED } from '../../../kernels/rows';
import { Measure, measure, similarity } from '../../measures/kernels/measures';
import { lengthOf, sizeOfSet, weightAt, weighted, weightsOf } from './sets';

/** The position of the first term that another record can have too. */
@inline export function firstRanked(record: RecordRow): u32 {
  let position: u32 = 0;
  for (const length = lengthOf(record); position < length && record.term(position) == UNRANKED; ) position++;
  return position;
}

export function overlapOf(a: RecordRow, b: RecordRow): f64 {
  const i = firstRanked(a);
  const j = firstRanked(b);
  return weighted ? sharedWeight(a, i, Infinity, b, j, Infinity) : <f64>sharedTerms(a, i, b, j, 0);
}

/** How many terms two records share from these positions on. It stops early once `needed` is out of reach. */
export function sharedTerms(a: RecordRow, i: u32, b: RecordRow, j: u32, needed: i32): i32 {
  const aLength = a.length;
  const bLength = b.length;
  let shared = 0;
  // Four terms of each meet all four of the other. Then the four that end lower make way.
  while (<i32>min(aLength - i, bLength - j) >= max(needed - shared, 4)) {
    const left = v128.load(a.terms + (i << 2));
    const right = v128.load(b.terms + (j << 2));
    const equal = v128.or(
      v128.or(i32x4.eq(left, right), i32x4.eq(left, i32x4.shuffle(right, right, 1, 2, 3, 0))),
      v128.or(i32x4.eq(left, i32x4.shuffle(right, right, 2, 3, 0, 1)), i32x4.eq(left, i32x4.shuffle(right, right, 3, 0, 1, 2))),
    );
    shared += popcnt(i32x4.bitmask(equal));
    const lastLeft = a.term(i + 3);
    const lastRight = b.term(j + 3);
    i += u32(lastLeft <= lastRight) << 2;
    j += u32(lastRight <= lastLeft) << 2;
  }
  while (<i32>min(aLength - i, bLength - j) >= max(needed - shared, 1)) {
    const left = a.term(i);
    const right = b.term(j);
    shared += i32(left == right);
    i += u32(left <= right);
    j += u32(right <= left);
  }
  return shared;
}

/**
 * The weight that two records share from these positions on: for each term, the lesser of its two weights.
 * It stops early once either has more than its `spare` weight that the other lacks.
 */
export function sharedWeight(a: RecordRow, i: u32, aSpare: f64, b: RecordRow, j: u32, bSpare: f64): f64 {
  const aWeights = weightsOf(a);
  const bWeights = weightsOf(b);
  let shared = 0.0;
  for (const aLength = lengthOf(a), bLength = lengthOf(b); i < aLength && j < bLength && aSpare >= 0 && bSpare >= 0; ) {
    const takesLeft = u64(a.term(i) <= b.term(j));
    const takesRight = u64(b.term(j) <= a.term(i));
    // Weights are not negative, so their bits compare as they do, and masks can stand in for branches.
    const left = load<u64>(aWeights + (i << 3)) & (0 - takesLeft);
    const right = load<u64>(bWeights + (j << 3)) & (0 - takesRight);
    const lesser = reinterpret<f64>(min(left, right));
    shared += lesser;
    aSpare -= reinterpret<f64>(left) - lesser;
    bSpare -= reinterpret<f64>(right) - lesser;
    i += <u32>takesLeft;
    j += <u32>takesRight;
  }
  return shared;
}

/** Whether two records share a term before these positions. It looks backwards, where similar ones show one at once. */
@inline export function shareTermBefore(a: RecordRow, i: u32, b: RecordRow, j: u32): bool {
  while (i > 0 && j > 0) {
    const left = a.term(i - 1);
    const right = b.term(j - 1);
    if (left == right) return left != UNRANKED;
    i -= u32(left > right);
    j -= u32(right > left);
  }
  return false;
}

/** The first term that two records share from these positions on, or UNRANKED if there is none. */
export function firstSharedTerm(a: RecordRow, i: u32, b: RecordRow, j: u32): u32 {
  for (const aLength = lengthOf(a), bLength = lengthOf(b); i < aLength && j < bLength; ) {
    const left = a.term(i);
    const right = b.term(j);
    if (left == right) return left;
    i += u32(left < right);
    j += u32(right < left);
  }
  return UNRANKED;
}

@inline export function similarityOf(a: RecordRow, b: RecordRow, overlap: f64): f64 {
  // With weights, n + m − c would round otherwise than the definition does: a bag and its double must score 0.5.
  if (weighted && measure == Measure.Jaccard) return overlap / weightOfUnion(a, b);
  return similarity(overlap, sizeOfSet(a), sizeOfSet(b));
}

/** For each term of either record, the greater of its two weights. */
function weightOfUnion(a: RecordRow, b: RecordRow): f64 {
  const aWeights = weightsOf(a);
  const bWeights = weightsOf(b);
  let i: u32 = 0;
  let j: u32 = 0;
  let aAlone = 0.0;
  let bAlone = 0.0;
  for (const end = firstRanked(a); i < end; i++) aAlone += weightAt(aWeights, i);
  for (const end = firstRanked(b); j < end; j++) bAlone += weightAt(bWeights, j);
  let union = aAlone + bAlone;
  for (const aLength = lengthOf(a), bLength = lengthOf(b); i < aLength || j < bLength; ) {
    const left = i < aLength ? a.term(i) : u32.MAX_VALUE;
    const right = j < bLength ? b.term(j) : u32.MAX_VALUE;
    union += max(left <= right ? weightAt(aWeights, i++) : 0, right <= left ? weightAt(bWeights, j++) : 0);
  }
  return union;
}
