// Compares the postings of two lists, both in the order of their cells, where those cells are neighbours.
import { CANDIDATE_BYTES, candidates, keepIf } from './candidates';
import { ALLOWANCE_BITS, bitsApart, Member, MEMBER_BYTES, NEXT_ROW } from './members';
import { countOutcome, countsPairs, Outcome, pairs, verifyCandidates } from './verify';

/** In a list this short, finding the neighbours costs more than testing every signature. */
const SHORT_LIST: usize = 32 * MEMBER_BYTES;
const ENOUGH_CANDIDATES: usize = 512 * CANDIDATE_BYTES;
/** The sweep pauses at this many bytes of pairs, so that a large result never has to fit in memory. */
const ENOUGH_PAIRS: usize = 256 * 1024;

/**
 * Sweeps the probes from `probe` to `probesEnd` over a list. If they are that very list, each meets only those before it.
 * Gives the probe at which it paused, or `probesEnd`.
 */
export function sweep(probe: usize, probesEnd: usize, list: usize, listEnd: usize): usize {
  const self = probesEnd == listEnd;
  if (listEnd - list <= SHORT_LIST) {
    for (; probe < probesEnd && pairs.size < ENOUGH_PAIRS; probe += MEMBER_BYTES) {
      compare(changetype<Member>(probe), list, self ? probe : listEnd);
    }
    return probe;
  }

  // Three windows of three cells: in the row below, the probe's own row, and the row above. They only move forward.
  let below = list, belowEnd = list, level = list, levelEnd = list, above = list, aboveEnd = list; // prettier-ignore
  for (let windowsOf: u64 = 0; probe < probesEnd && pairs.size < ENOUGH_PAIRS; probe += MEMBER_BYTES) {
    const member = changetype<Member>(probe);
    if (member.cell != windowsOf) {
      const cell = (windowsOf = member.cell);
      below = advance(below, listEnd, cell - NEXT_ROW - 1);
      belowEnd = advance(belowEnd, listEnd, cell - NEXT_ROW + 2);
      level = advance(level, listEnd, cell - 1);
      if (!self) {
        levelEnd = advance(levelEnd, listEnd, cell + 2);
        above = advance(above, listEnd, cell + NEXT_ROW - 1);
        aboveEnd = advance(aboveEnd, listEnd, cell + NEXT_ROW + 2);
      }
    }
    if (below < belowEnd) compare(member, below, belowEnd);
    compare(member, level, self ? probe : levelEnd);
    if (above < aboveEnd) compare(member, above, aboveEnd);
  }
  return probe;
}

/** The first posting from `at` whose cell is not before this one. */
@inline function advance(at: usize, end: usize, cell: u64): usize {
  while (at < end && changetype<Member>(at).cell < cell) at += MEMBER_BYTES;
  return at;
}

/** Nearly all comparisons end at the signature, so only those that pass it become candidates. */
@inline function compare(probe: Member, from: usize, end: usize): void {
  const low = probe.low;
  const high = probe.high;
  const allowance = countsPairs ? i32.MAX_VALUE : probe.allowance;
  const postings = (end - from) / MEMBER_BYTES;
  const first = candidates.reserve(postings * CANDIDATE_BYTES);
  let to = first;
  for (let at = from; at < end; at += MEMBER_BYTES) {
    const other = changetype<Member>(at);
    if ((bitsApart(low, high, other) << ALLOWANCE_BITS) - other.allowance > allowance) continue;
    to = keepIf(true, to, probe, other);
  }
  candidates.endAt(to);
  countOutcome(Outcome.Signature, postings - (to - first) / CANDIDATE_BYTES);
  if (candidates.size >= ENOUGH_CANDIDATES) verifyCandidates();
}
