// Sorts KeyRows by their keys: a radix sort on the first four bytes, then on the next four among those that tie.
import { Buffer, compareBytes } from '../../../kernels/buffer';
import { ENTRY_BYTES, keyAt, setEntry, setKey, sortEntries, valueAt } from '../../../kernels/radix-sort';
import { countRows, KeyRow, sizeOfRow } from '../../../kernels/rows';

const FEW: u32 = 6;

@inline export function keyRowAt(entries: usize, index: u32): KeyRow {
  return changetype<KeyRow>(valueAt(entries, index));
}

@inline export function compareKeys(a: KeyRow, b: KeyRow): i32 {
  return compareBytes(a.key, a.keyLength, b.key, b.keyLength);
}

/** Entries whose values are the rows, in order. */
export function sortKeyRows(rows: Buffer): Buffer {
  const count = countRows(rows.start, rows.end);
  const sorted = new Buffer(count * ENTRY_BYTES);
  const entries = sorted.append(count * ENTRY_BYTES);
  for (let i: u32 = 0, row = rows.start; i < count; i++, row += sizeOfRow(row)) setEntry(entries, i, 0, <u32>row);
  sortFrom(0, entries, count);
  return sorted;
}

/** Sorts rows whose keys agree in their first `depth` bytes. */
function sortFrom(depth: u32, entries: usize, count: u32): void {
  if (count <= FEW) return insertionSort(entries, count);
  for (; ; depth += 4) {
    if (!loadWords(depth, entries, count)) return sortByLength(entries, count);
    sortEntries(entries, count);
    if (keyAt(entries, 0) != keyAt(entries, count - 1)) break;
  }
  for (let first: u32 = 0, end: u32 = 1; first < count; first = end++) {
    while (end < count && keyAt(entries, end) == keyAt(entries, first)) end++;
    if (end - first > 1) sortFrom(depth + 4, entries + first * ENTRY_BYTES, end - first);
  }
}

/** Makes each entry's key the next four bytes of its row's, padded with zeros. False if no row has any left. */
function loadWords(depth: u32, entries: usize, count: u32): bool {
  let longest: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const row = keyRowAt(entries, i);
    const start = min(depth, row.keyLength);
    const mask = <u32>(((<u64>1) << (min<u32>(row.keyLength - start, 4) << 3)) - 1);
    setKey(entries, i, bswap<u32>(load<u32>(row.key + start) & mask));
    longest = max(longest, row.keyLength);
  }
  return longest > depth;
}

/** Keys that tie to the end can still differ in trailing zero bytes. */
function sortByLength(entries: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) setKey(entries, i, keyRowAt(entries, i).keyLength);
  sortEntries(entries, count);
}

function insertionSort(entries: usize, count: u32): void {
  for (let i: u32 = 1; i < count; i++) {
    const row = keyRowAt(entries, i);
    let j = i;
    for (; j > 0 && compareKeys(keyRowAt(entries, j - 1), row) > 0; j--) setEntry(entries, j, 0, valueAt(entries, j - 1));
    setEntry(entries, j, 0, changetype<u32>(row));
  }
}
