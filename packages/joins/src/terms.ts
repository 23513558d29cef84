/**
 * The distinct terms of a record, cut where Python's `split` cuts.
 *
 * @example
 * ```ts
 * splitTerms(' a  b\ta #c'); // => ['a', 'b', '#c']
 * ```
 */
export function splitTerms(terms: string): string[] {
  // eslint-disable-next-line no-control-regex
  return [...new Set(terms.match(/[^\p{White_Space}\x1c-\x1f]+/gu))];
}

/**
 * How many of a set's rarest terms must hold one that it shares with any set that is at least `s` similar, for s > 0.
 * It errs on the long side, since 0.55 × 100 is above 55 in doubles.
 *
 * @example
 * ```ts
 * probingPrefix(100, 0.55); // => 46
 * ```
 */
export function probingPrefix(length: number, s: number): number {
  return length + 1 - Math.max(1, Math.ceil(s * (1 - 1e-12) * length));
}
