// The measures. Two sets have the sizes n and m and the overlap c. These are numbers of terms or, where terms have
// weights, sums of weights. Each measure is a formula, and three bounds that come from solving `similarity ≥ s`:
//
//   overlapNeeded    for c, given both sizes. It must be concave in m, which rid-pairs/kernels/compare.ts relies on
//   leastOverlap     for c, given one size. No partner is smaller than that either
//   largestPartner   for m, given one size and the most that c can be
//
// The bounds are exact, for s > 0. Whoever calls them lowers s a little, so that rounding cannot drop a pair.

namespace jaccard {
  @inline export function similarity(c: f64, n: f64, m: f64): f64 { return c / (n + m - c); }
  @inline export function overlapNeeded(s: f64, n: f64, m: f64): f64 { return (s / (1 + s)) * (n + m); }
  @inline export function leastOverlap(s: f64, n: f64): f64 { return s * n; }
  @inline export function largestPartner(s: f64, n: f64, c: f64): f64 { return c / s + c - n; }
}

namespace dice {
  @inline export function similarity(c: f64, n: f64, m: f64): f64 { return (2 * c) / (n + m); }
  @inline export function overlapNeeded(s: f64, n: f64, m: f64): f64 { return 0.5 * s * (n + m); }
  @inline export function leastOverlap(s: f64, n: f64): f64 { return (s * n) / (2 - s); }
  @inline export function largestPartner(s: f64, n: f64, c: f64): f64 { return (2 * c) / s - n; }
}

namespace cosine {
  @inline export function similarity(c: f64, n: f64, m: f64): f64 { return c / sqrt(n * m); }
  @inline export function overlapNeeded(s: f64, n: f64, m: f64): f64 { return s * sqrt(n * m); }
  @inline export function leastOverlap(s: f64, n: f64): f64 { return s * s * n; }
  @inline export function largestPartner(s: f64, n: f64, c: f64): f64 { return (c * c) / (s * s * n); }
}

namespace containment {
  @inline export function similarity(c: f64, n: f64, m: f64): f64 { return c / min(n, m); }
  @inline export function overlapNeeded(s: f64, n: f64, m: f64): f64 { return s * min(n, m); }
  @inline export function leastOverlap(s: f64, n: f64): f64 { return 0; }
  @inline export function largestPartner(s: f64, n: f64, c: f64): f64 { return c >= s * n ? Infinity : c / s; }
}

/** In the order of MEASURES in ../measures.ts. TF-IDF is the cosine of sets whose terms weigh their rarity. */
export enum Measure {
  Jaccard,
  Dice,
  Cosine,
  Containment,
  Tfidf,
}

export let measure = Measure.Jaccard;

export function useMeasure(chosen: Measure): void {
  measure = chosen;
}

/** Whether the overlap needed is in proportion to n + m. */
@inline export function isLinear(): bool {
  return measure <= Measure.Dice;
}

/** 0 / 0, as for two sets without terms, is NaN, which reaches no threshold. */
@inline export function similarity(c: f64, n: f64, m: f64): f64 {
  if (measure == Measure.Jaccard) return jaccard.similarity(c, n, m);
  if (measure == Measure.Dice) return dice.similarity(c, n, m);
  if (measure == Measure.Containment) return containment.similarity(c, n, m);
  const exact = cosine.similarity(c, n, m);
  // A sum of logarithms depends on its order. Rounded to ten places, equal sets reach 1 and ties are ties.
  return measure == Measure.Tfidf ? nearest(exact * 1e10) / 1e10 : exact;
}

@inline export function overlapNeeded(s: f64, n: f64, m: f64): f64 {
  if (measure == Measure.Jaccard) return jaccard.overlapNeeded(s, n, m);
  if (measure == Measure.Dice) return dice.overlapNeeded(s, n, m);
  return measure == Measure.Containment ? containment.overlapNeeded(s, n, m) : cosine.overlapNeeded(s, n, m);
}

@inline export function leastOverlap(s: f64, n: f64): f64 {
  if (measure == Measure.Jaccard) return jaccard.leastOverlap(s, n);
  if (measure == Measure.Dice) return dice.leastOverlap(s, n);
  return measure == Measure.Containment ? containment.leastOverlap(s, n) : cosine.leastOverlap(s, n);
}

@inline export function largestPartner(s: f64, n: f64, c: f64): f64 {
  if (s == 0) return Infinity;
  if (measure == Measure.Jaccard) return jaccard.largestPartner(s, n, c);
  if (measure == Measure.Dice) return dice.largestPartner(s, n, c);
  return measure == Measure.Containment ? containment.largestPartner(s, n, c) : cosine.largestPartner(s, n, c);
}
