import { KindlingError } from 'kindling';
import { startsOf } from '../../sizing.ts';
import type { TermCounts } from './number-keys.ts';

/** The order of the terms: rarest first, and those that are equally rare by their bytes. Ranks count from 1. */
export interface TokenOrder {
  /** The rank of the term that a range numbered n is `ranks[rangeStarts[range] + n]`. */
  ranks: Uint32Array;
  rangeStarts: number[];
}

const MOST_TERMS = 2 ** 30 - 1;

/** A counting sort of the terms by the number of records that have them. */
export function rankTerms(ranges: readonly TermCounts[]): TokenOrder {
  const rangeStarts = startsOf(ranges.map(({ counts }) => counts.length));
  const terms = rangeStarts.at(-1)!;
  if (terms > MOST_TERMS) throw new KindlingError(`The input is over the limit of ${MOST_TERMS} repeated terms.`);
  const ranks = new Uint32Array(terms);
  ranges.forEach(({ counts }, range) => ranks.set(counts, rangeStarts[range]));
  countsToRanks(ranks);
  return { ranks, rangeStarts };
}

/** Nearly all counts are small, and have a counter each. The few others are sorted by comparison. */
const COUNTERS = 4096;

function countsToRanks(counts: Uint32Array): void {
  const nextRank = new Uint32Array(COUNTERS + 1);
  const common: number[] = [];
  for (let term = 0; term < counts.length; term++) {
    if (counts[term] < COUNTERS) nextRank[counts[term] + 1]++;
    else common.push(term);
  }
  common.sort((a, b) => counts[a] - counts[b]);
  for (let count = 1; count <= COUNTERS; count++) nextRank[count] += nextRank[count - 1];
  for (let term = 0; term < counts.length; term++) if (counts[term] < COUNTERS) counts[term] = ++nextRank[counts[term]];
  for (const term of common) counts[term] = ++nextRank[COUNTERS];
}
