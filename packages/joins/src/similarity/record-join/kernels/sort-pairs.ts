// Gives the pairs of one range in order. They are sorted by a at once, and each run with one a is sorted by b when its
// turn comes, which also brings its rows into the cache.
import { Buffer } from '../../../kernels/buffer';
import { ENTRY_BYTES, keyAt, setEntry, setKey, sortEntries, touchRowsAhead, valueAt } from '../../../kernels/radix-sort';
import { PairRow, sizeOfRow } from '../../../kernels/rows';

let order: usize = 0;
let count: u32 = 0;
let next: u32 = 0;
let endOfRun: u32 = 0;

export function sortPairs(pairs: Buffer, pairCount: u32): void {
  const entries = heap.alloc(pairCount * ENTRY_BYTES);
  for (let i: u32 = 0, at = pairs.start; i < pairCount; i++, at += sizeOfRow(at)) {
    setEntry(entries, i, changetype<PairRow>(at).a, <u32>at);
  }
  sortEntries(entries, pairCount);
  order = entries;
  count = pairCount;
  next = endOfRun = 0;
}

@inline export function hasNextPair(): bool {
  return next < count;
}

@inline export function nextPair(): PairRow {
  touchRowsAhead(order, next, count);
  if (next == endOfRun) endOfRun += sortRun(order + next * ENTRY_BYTES, count - next);
  return changetype<PairRow>(valueAt(order, next++));
}

/** Sorts by b the entries that have the first one's a, and says how many they are. */
function sortRun(entries: usize, left: u32): u32 {
  const a = keyAt(entries, 0);
  let length: u32 = 0;
  for (; length < left && keyAt(entries, length) == a; length++) {
    setKey(entries, length, changetype<PairRow>(valueAt(entries, length)).b);
  }
  if (length > 1) sortEntries(entries, length);
  return length;
}
