// Everything is sorted as entries of 8 bytes: a key of 32 bits, and a value that says what the key belongs to.
// The sort is stable, so a wider key takes one sort for each part, the least significant first.
import { keepLoads, TOUCHED_TOGETHER } from './buffer';

export const ENTRY_BYTES: usize = 8;

@inline export function keyAt(entries: usize, index: u32): u32 {
  return load<u32>(entries + (index << 3), 4);
}

@inline export function valueAt(entries: usize, index: u32): u32 {
  return load<u32>(entries + (index << 3));
}

@inline export function setKey(entries: usize, index: u32, key: u32): void {
  store<u32>(entries + (index << 3), key, 4);
}

@inline export function setEntry(entries: usize, index: u32, key: u32, value: u32): void {
  store<u64>(entries + (index << 3), ((<u64>key) << 32) | value);
}

/** For a loop over entries whose values are rows: now and then, fetches the next rows into the cache. */
@inline export function touchRowsAhead(entries: usize, index: u32, count: u32): void {
  if (index % TOUCHED_TOGETHER != 0) return;
  let touched: u32 = 0;
  for (let i = index, end = min(count, index + TOUCHED_TOGETHER); i < end; i++) {
    touched += load<u32>(valueAt(entries, i)) + load<u32>(valueAt(entries, i), 56);
  }
  keepLoads(touched);
}

const FEW: u32 = 32;
const WIDEST_DIGIT: u32 = 11;
const digitCounts = memory.data(4 << WIDEST_DIGIT, 16);

/** Sorts entries by key. Only the bits of the gap between the least key and the greatest cost passes. */
export function sortEntries(entries: usize, count: u32): void {
  if (count <= FEW) return insertionSort(entries, count);
  let least = keyAt(entries, 0);
  let greatest = least;
  for (let i: u32 = 1; i < count; i++) {
    least = min(least, keyAt(entries, i));
    greatest = max(greatest, keyAt(entries, i));
  }
  if (least == greatest) return;

  const bits: u32 = 32 - clz(greatest - least);
  const widest = min<u32>(WIDEST_DIGIT, 32 - clz(count));
  const passes = (bits + widest - 1) / widest;
  const width = (bits + passes - 1) / passes;

  const scratch = heap.alloc(count * ENTRY_BYTES);
  for (let pass: u32 = 0; pass < passes; pass++) {
    if (pass & 1) sortByDigit(scratch, entries, count, least, pass * width, width);
    else sortByDigit(entries, scratch, count, least, pass * width, width);
  }
  if (passes & 1) memory.copy(entries, scratch, count * ENTRY_BYTES);
  heap.free(scratch);
}

/** A counting sort by `width` bits of the key less `least`. */
function sortByDigit(from: usize, to: usize, count: u32, least: u32, shift: u32, width: u32): void {
  const mask: u32 = (1 << width) - 1;
  memory.fill(digitCounts, 0, 4 << width);
  for (let i: u32 = 0; i < count; i++) {
    const counter = (((keyAt(from, i) - least) >> shift) & mask) << 2;
    store<u32>(counter, load<u32>(counter, digitCounts) + 1, digitCounts);
  }
  for (let digit: u32 = 0, next = <u32>to; digit <= mask; digit++) {
    const entries = load<u32>(digit << 2, digitCounts);
    store<u32>(digit << 2, next, digitCounts);
    next += entries << 3;
  }
  for (let i: u32 = 0; i < count; i++) {
    const counter = (((keyAt(from, i) - least) >> shift) & mask) << 2;
    const place = load<u32>(counter, digitCounts);
    store<u64>(place, load<u64>(from + (i << 3)));
    store<u32>(counter, place + 8, digitCounts);
  }
}

function insertionSort(entries: usize, count: u32): void {
  for (let i: u32 = 1; i < count; i++) {
    const key = keyAt(entries, i);
    const value = valueAt(entries, i);
    let j = i;
    for (; j > 0 && keyAt(entries, j - 1) > key; j--) store<u64>(entries + (j << 3), load<u64>(entries + (j << 3) - 8));
    setEntry(entries, j, key, value);
  }
}
