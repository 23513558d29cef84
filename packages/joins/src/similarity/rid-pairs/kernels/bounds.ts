// What a Jaccard similarity of at least s demands of two sets. Each bound is loosened by a hair, so that rounding
// (0.55 × 100 is above 55 in doubles) can only let a pair through, never drop one.

const LOOSENED = 1 - 1e-12;

/** The overlap needed, for each term of the two sets together: o / (|x| + |y| − o) ≥ s. */
@inline export function overlapPerTerm(s: f64): f64 {
  return (s / (1 + s)) * LOOSENED;
}

/** If a set must share `overlap` terms, the first of them is among this many of its first. */
@inline function prefixFor(length: u32, overlap: f64): u32 {
  return length + 1 - max<u32>(1, <u32>(<i32>ceil(overlap)));
}

/** The prefix against a set of any size. */
export function probingPrefix(length: u32, s: f64): u32 {
  return prefixFor(length, s * LOOSENED * length);
}

/** The shorter prefix that is enough against a set that is no smaller. */
export function indexingPrefix(length: u32, s: f64): u32 {
  return prefixFor(length, 2 * overlapPerTerm(s) * length);
}
