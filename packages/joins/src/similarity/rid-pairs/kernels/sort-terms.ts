import { ENTRY_BYTES, keyAt, setEntry, sortEntries } from '../../../kernels/radix-sort';

const MOST_BY_COUNTING: u32 = 160;
const unsorted = memory.data(MOST_BY_COUNTING * 4 + 64, 16);
const places = memory.data(MOST_BY_COUNTING * 4 + 64, 16);

/** Replaces each of a record's terms by its entry in `ranks`, and sorts them. Only UNRANKED, which is 0, may repeat. */
export function rankAndSort(terms: usize, length: u32, ranks: usize): void {
  if (length > MOST_BY_COUNTING) return rankAndSortMany(terms, length, ranks);
  const bytes = length << 2;
  for (let at: u32 = 0; at < bytes; at += 4) {
    store<u32>(at, load<u32>(ranks + (load<u32>(terms + at) << 2)), unsorted);
    store<u32>(terms + at, 0);
  }
  // A term's place is the number of smaller ones. That is quadratic, but has no branch for the processor to guess.
  for (let at: u32 = 0; at < bytes; at += 64) countSmaller(at, bytes);
  for (let at: u32 = 0; at < bytes; at += 4) store<u32>(terms + (load<u32>(at, places) << 2), load<u32>(at, unsorted));
}

/** Finds the places of 16 terms at once. A comparison that holds gives −1. */
@inline function countSmaller(first: u32, bytes: u32): void {
  const a = v128.load(first, unsorted);
  const b = v128.load(first + 16, unsorted);
  const c = v128.load(first + 32, unsorted);
  const d = v128.load(first + 48, unsorted);
  let belowA = i32x4.splat(0);
  let belowB = belowA;
  let belowC = belowA;
  let belowD = belowA;
  for (let at: u32 = 0; at < bytes; at += 4) {
    const other = v128.load32_splat(at, unsorted);
    belowA = i32x4.sub(belowA, i32x4.gt_s(a, other));
    belowB = i32x4.sub(belowB, i32x4.gt_s(b, other));
    belowC = i32x4.sub(belowC, i32x4.gt_s(c, other));
    belowD = i32x4.sub(belowD, i32x4.gt_s(d, other));
  }
  v128.store(first, belowA, places);
  v128.store(first + 16, belowB, places);
  v128.store(first + 32, belowC, places);
  v128.store(first + 48, belowD, places);
}

function rankAndSortMany(terms: usize, length: u32, ranks: usize): void {
  const entries = heap.alloc(length * ENTRY_BYTES);
  for (let i: u32 = 0; i < length; i++) setEntry(entries, i, load<u32>(ranks + (load<u32>(terms + (i << 2)) << 2)), 0);
  sortEntries(entries, length);
  for (let i: u32 = 0; i < length; i++) store<u32>(terms + (i << 2), keyAt(entries, i));
  heap.free(entries);
}
