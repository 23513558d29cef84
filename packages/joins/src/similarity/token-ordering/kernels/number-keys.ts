// Terms get their ranks, and ids their RIDs, in the same way. Each partition sends its keys to the one that owns their
// range. That one sorts them, numbers the distinct ones, and replies to the senders.
import { Buffer, compareBytes, copyShort } from '../../../kernels/buffer';
import { roomForIdKey, writeIdKey } from './id-key';
import { outbox, send } from '../../../kernels/outbox';
import { ENTRY_BYTES } from '../../../kernels/radix-sort';
import { KeyRow, LabelRow, NO_NUMBER, ReplyRow, sizeOfRow } from '../../../kernels/rows';
import { compareKeys, keyRowAt, sortKeyRows } from './sort-keys';

/** Writes a KeyRow into the outbox for each of these labels, which are a partition's from `index` on. */
export function addIdKeys(labels: Buffer, side: u32, partition: u32, index: u32): void {
  for (let at = labels.start; at < labels.end; at += sizeOfRow(at)) {
    const label = changetype<LabelRow>(at);
    const row = changetype<KeyRow>(outbox.reserve(offsetof<KeyRow>() + roomForIdKey(label.idLength) + label.size));
    const keyEnd = writeIdKey(row.key, side, label.id, label.idLength);
    row.size = <u32>(copyShort(keyEnd, at, label.size) - changetype<usize>(row));
    row.keyLength = <u32>(keyEnd - row.key);
    row.partition = partition;
    row.index = index++;
    row.count = 1;
    outbox.size += row.size;
  }
}

/** V8 optimises a kernel only between calls, so one long call would run slow code to its end. */
const BYTES_IN_A_CALL: usize = 64 * 1024;

/**
 * Sends some of the outbox's KeyRows, from an offset, to their ranges, and gives the offset at which it stopped. Each
 * range but the first starts at a bound.
 */
export function sendKeys(from: usize, bounds: Buffer, boundEnds: Buffer): usize {
  let at = outbox.start + from;
  for (const end = min(outbox.end, at + BYTES_IN_A_CALL); at < end; at += sizeOfRow(at)) {
    const row = changetype<KeyRow>(at);
    let low: u32 = 0;
    for (let high = <u32>(boundEnds.size / 4) - 1; low < high; ) {
      const middle = (low + high) >> 1;
      const start = load<u32>(boundEnds.start + middle * 4);
      const end = load<u32>(boundEnds.start + middle * 4, 4);
      if (compareBytes(row.key, row.keyLength, bounds.start + start, end - start) < 0) high = middle;
      else low = middle + 1;
    }
    send(at, low);
  }
  return at - outbox.start;
}

/** Numbers the terms that at least `fewest` records have. Writes how many have each, and (if wanted) its word. */
export function numberTerms(rows: Buffer, fewest: u32, counts: Buffer, words: Buffer | null): void {
  const sorted = sortKeyRows(rows);
  const count = <u32>(sorted.size / ENTRY_BYTES);
  for (let first: u32 = 0, end: u32 = 0; first < count; first = end) {
    end = endOfRun(sorted.start, first, count);
    let records: u32 = 0;
    for (let i = first; i < end; i++) records += keyRowAt(sorted.start, i).count;
    if (records < fewest) continue;

    for (let i = first; i < end; i++) reply(keyRowAt(sorted.start, i), <u32>(counts.size / 4));
    store<u32>(counts.append(4), records);
    if (words) {
      const row = keyRowAt(sorted.start, first);
      store<u8>(copyShort(words.append(row.keyLength + 1), row.key, row.keyLength), 0x20);
    }
  }
}

/**
 * Numbers the ids, and writes their labels in that order. Of records with the same id only the first in the input
 * gets a number. Of the others, the KeyRow of the first in the input goes to `repeat`.
 */
export function numberIds(rows: Buffer, labels: Buffer, repeat: Buffer): u32 {
  const sorted = sortKeyRows(rows);
  const count = <u32>(sorted.size / ENTRY_BYTES);
  let number: u32 = 0;
  firstSide = 0;
  for (let first: u32 = 0, end: u32 = 0; first < count; first = end) {
    end = endOfRun(sorted.start, first, count);
    let earliest = keyRowAt(sorted.start, first);
    for (let i = first + 1; i < end; i++) {
      const row = keyRowAt(sorted.start, i);
      const later = placeInInput(row) > placeInInput(earliest) ? row : earliest;
      if (later != row) earliest = row;
      reply(later, NO_NUMBER);
      if (repeat.size > 0 && placeInInput(changetype<KeyRow>(repeat.start)) < placeInInput(later)) continue;
      repeat.size = 0;
      copyShort(repeat.append(later.size), changetype<usize>(later), later.size);
    }
    reply(earliest, number++);
    firstSide += u32(load<u8>(earliest.key) == 0);
    const label = earliest.key + earliest.keyLength;
    copyShort(labels.append(sizeOfRow(label)), label, sizeOfRow(label));
  }
  return number;
}

let firstSide: u32 = 0;

/** How many of the ids that were last numbered are from the first file. */
export function idsOfFirstSide(): u32 {
  return firstSide;
}

@inline function placeInInput(row: KeyRow): u64 {
  return ((<u64>row.partition) << 32) | row.index;
}

function endOfRun(entries: usize, first: u32, count: u32): u32 {
  let end = first + 1;
  while (end < count && compareKeys(keyRowAt(entries, end), keyRowAt(entries, first)) == 0) end++;
  return end;
}

@inline function reply(to: KeyRow, number: u32): void {
  const row = changetype<ReplyRow>(outbox.append(offsetof<ReplyRow>()));
  row.size = offsetof<ReplyRow>();
  row.index = to.index;
  row.number = number;
  send(changetype<usize>(row), to.partition);
}
