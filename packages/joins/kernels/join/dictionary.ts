// Numbers the distinct terms of one partition as they are first seen, and counts the records that have each.
// It is an open-addressing hash table. A short term is kept in its slot, so that finding it costs one cache miss.
import { Buffer, compareBytes, copyShort } from './buffer';
import { KeyRow, NO_NUMBER } from './rows';

export const LONGEST_SHORT_TERM: u32 = 12;

@unmanaged
class Slot {
  /** A short term's bytes, padded with spaces. For any other, `head` is its hash and its row, and `tail` is INDIRECT. */
  head: u64;
  tail: u32;
  /** Its number plus one, or 0 in an empty slot. */
  entry: u32;
}

@unmanaged
class Tally {
  records: u32;
  lastRecord: u32;
}

/** UTF-8 never has these bytes. */
const INDIRECT: u32 = 0xffffffff;
const FEWEST_SLOTS: u32 = 1024;

/** A KeyRow for each term. */
let terms: Buffer = changetype<Buffer>(0);
let tallies: Buffer = changetype<Buffer>(0);
let table: Buffer = changetype<Buffer>(0);
let slots: usize = 0;
let slotMask: u32 = 0;
let partition: u32 = 0;
/** The number of the first term. Numbers go on from there when a full dictionary has been emptied. */
export let firstTerm: u32 = 0;

export function openDictionary(ofPartition: u32, bytes: usize): Buffer {
  partition = ofPartition;
  firstTerm = 0;
  table = new Buffer(bytes / 2);
  tallies = new Buffer(bytes / 8);
  terms = new Buffer(bytes / 2);
  rebuild(FEWEST_SLOTS);
  return terms;
}

export function termCount(): u32 {
  return <u32>(tallies.size / offsetof<Tally>());
}

/** Writes each term's count into its row. */
export function closeDictionary(): void {
  for (let at = terms.start; at < terms.end; at += changetype<KeyRow>(at).size) {
    const row = changetype<KeyRow>(at);
    row.count = tallyOf(row.index - firstTerm).records;
  }
}

export function emptyDictionary(): void {
  firstTerm += termCount();
  terms.size = tallies.size = 0;
  rebuild(FEWEST_SLOTS);
}

/** Counts a record for a term, unless that was done already: a record's terms are a set. */
@inline export function countOnce(term: u32, record: u32): bool {
  const tally = tallyOf(term);
  if (tally.lastRecord == record) return false;
  tally.lastRecord = record;
  tally.records++;
  return true;
}

/** The number of a short term that has been seen before, or NO_NUMBER. This is the path of nearly every term. */
@inline export function findShortTerm(text: v128, length: u32): u32 {
  return slotOfShort(padded(text, length)).entry - 1;
}

/** The number of any term, which is added if it is new. */
export function internTerm(text: usize, length: u32): u32 {
  if (termCount() * 2 > slotMask) rebuild((slotMask + 1) * 2);
  const slot = slotOf(text, length);
  if (slot.entry != 0) return slot.entry - 1;

  const row = changetype<KeyRow>(terms.append(offsetof<KeyRow>() + length));
  row.size = offsetof<KeyRow>() + length;
  row.keyLength = length;
  row.partition = partition;
  row.index = firstTerm + termCount();
  copyShort(row.key, text, length);
  const tally = changetype<Tally>(tallies.append(offsetof<Tally>()));
  tally.records = 0;
  tally.lastRecord = NO_NUMBER;
  fill(slot, row);
  return slot.entry - 1;
}

@inline function tallyOf(term: u32): Tally {
  return changetype<Tally>(tallies.start + term * offsetof<Tally>());
}

@inline function slotAt(index: u32): Slot {
  return changetype<Slot>(slots + (index & slotMask) * offsetof<Slot>());
}

@inline function padded(text: v128, length: u32): v128 {
  const inTerm = i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>length));
  return v128.bitselect(text, i8x16.splat(0x20), inTerm);
}

@inline function mix(bits: u64): u64 {
  return (bits ^ (bits >> 29)) * 0x9e3779b97f4a7c15;
}

/** The slot that holds this short term, or the empty one where it belongs. */
@inline function slotOfShort(key: v128): Slot {
  const head = <u64>i64x2.extract_lane(key, 0);
  const tail = <u32>i32x4.extract_lane(key, 2);
  let index = <u32>(mix(head + <u64>tail * 0xc2b2ae3d27d4eb4f) >> 36);
  let slot = slotAt(index);
  while (((slot.head ^ head) | (slot.tail ^ tail)) != 0 && slot.entry != 0) slot = slotAt(++index);
  return slot;
}

function hashOfLong(text: usize, length: u32): u32 {
  let hash = mix(length);
  for (let done: u32 = 0; done + 8 < length; done += 8) hash = mix(hash ^ load<u64>(text + done));
  return <u32>(mix(hash ^ load<u64>(text + length - 8)) >> 32);
}

function slotOf(text: usize, length: u32): Slot {
  if (length <= LONGEST_SHORT_TERM) return slotOfShort(padded(v128.load(text), length));
  const hash = hashOfLong(text, length);
  let slot = slotAt(hash);
  for (let index = hash; slot.entry != 0; slot = slotAt(++index)) {
    if (slot.tail != INDIRECT || <u32>slot.head != hash) continue;
    const row = changetype<KeyRow>(terms.start + <usize>(slot.head >> 32));
    if (compareBytes(row.key, row.keyLength, text, length) == 0) break;
  }
  return slot;
}

function fill(slot: Slot, row: KeyRow): void {
  if (row.keyLength <= LONGEST_SHORT_TERM) {
    v128.store(changetype<usize>(slot), padded(v128.load(row.key), row.keyLength));
  } else {
    slot.head = ((<u64>(changetype<usize>(row) - terms.start)) << 32) | hashOfLong(row.key, row.keyLength);
    slot.tail = INDIRECT;
  }
  slot.entry = row.index - firstTerm + 1;
}

/** Terms go back in the order in which they were first seen, so the common ones get the first slot that they try. */
function rebuild(slotCount: u32): void {
  table.size = 0;
  slots = table.append(slotCount * offsetof<Slot>());
  slotMask = slotCount - 1;
  memory.fill(slots, 0, table.size);
  for (let at = terms.start; at < terms.end; at += changetype<KeyRow>(at).size) {
    const row = changetype<KeyRow>(at);
    fill(slotOf(row.key, row.keyLength), row);
  }
}
