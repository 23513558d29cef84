// Numbers the distinct terms of one partition as they are first seen, and counts the records that have each.
// It is an open-addressing hash table. A short term is kept in its slot, so that finding it costs one cache miss.
import { Buffer, compareBytes, copyShort, keepLoads } from '../../../kernels/buffer';
import { KeyRow, NO_NUMBER } from '../../../kernels/rows';

const LONGEST_SHORT_TERM: u32 = 12;
/** The `tail` of a long term. UTF-8 never has these bytes. */
const LONG: u32 = 0xffffffff;
const FEWEST_SLOTS: u32 = 4096;
const SMALL: usize = 64 * 1024;

@unmanaged
class Slot {
  /** A short term's bytes, padded with spaces. A long term's `head` is its hash, and the offset of its row. */
  head: u64;
  tail: u32;
  /** Its number plus one, or 0 in an empty slot. */
  entry: u32;
}

/** A term to be looked up. Its `head` and `tail` are those of a short term's slot. */
@unmanaged
export class Query {
  head: u64;
  tail: u32;
  hash: u32;
  text: usize;
  length: u32;
  answer: u32;
}

@unmanaged
class Tally {
  records: u32;
  lastRecord: u32;
}

/** A KeyRow for each term. */
let terms: Buffer = changetype<Buffer>(0);
let tallies: Buffer = changetype<Buffer>(0);
let table: Buffer = changetype<Buffer>(0);
let slotMask: u32 = 0;
let partition: u32 = 0;
/** The number of the first term. Numbers go on from there when a full dictionary has been emptied. */
export let firstTerm: u32 = 0;

export function openDictionary(ofPartition: u32, bytes: usize): Buffer {
  partition = ofPartition;
  firstTerm = 0;
  table = new Buffer(SMALL, bytes / 2);
  tallies = new Buffer(SMALL, bytes / 8);
  terms = new Buffer(SMALL, bytes / 2);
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

/** Counts a record for a term, unless that was done already. */
@inline export function countOnce(term: u32, record: u32): bool {
  const tally = tallyOf(term);
  if (tally.lastRecord == record) return false;
  tally.lastRecord = record;
  tally.records++;
  return true;
}

@inline export function setQuery(query: Query, text: usize, length: u32): void {
  query.text = text;
  query.length = length;
  if (length <= LONGEST_SHORT_TERM) {
    const inTerm = i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>length));
    v128.store(changetype<usize>(query), v128.bitselect(v128.load(text), i8x16.splat(0x20), inTerm));
    query.hash = <u32>(mix(query.head + <u64>query.tail * 0xc2b2ae3d27d4eb4f) >> 32);
  } else {
    query.tail = LONG;
    query.hash = hashOfLong(text, length);
  }
}

/** Answers each query with the number of its term, which is added if it is new. */
export function lookUpAll(first: usize, end: usize): void {
  let touched: u32 = 0;
  for (let at = first; at < end; at += offsetof<Query>()) touched += slotAt(changetype<Query>(at).hash).entry;
  for (let at = first; at < end; at += offsetof<Query>()) {
    const query = changetype<Query>(at);
    const slot = slotOf(query);
    query.answer = slot.entry != 0 ? slot.entry - 1 : add(query, slot);
  }
  for (let at = first; at < end; at += offsetof<Query>()) touched += tallyOf(changetype<Query>(at).answer).records;
  keepLoads(touched);
}

@inline function tallyOf(term: u32): Tally {
  return changetype<Tally>(tallies.start + term * offsetof<Tally>());
}

@inline function slotAt(index: u32): Slot {
  return changetype<Slot>(table.start + (index & slotMask) * offsetof<Slot>());
}

@inline function mix(bits: u64): u64 {
  return (bits ^ (bits >> 29)) * 0x9e3779b97f4a7c15;
}

function hashOfLong(text: usize, length: u32): u32 {
  let hash = mix(length);
  for (let done: u32 = 0; done + 8 < length; done += 8) hash = mix(hash ^ load<u64>(text + done));
  return <u32>(mix(hash ^ load<u64>(text + length - 8)) >> 32);
}

/** The slot that holds the term, or the empty one where it belongs. */
@inline function slotOf(query: Query): Slot {
  let index = query.hash;
  let slot = slotAt(index);
  while (slot.entry != 0 && !holds(slot, query)) slot = slotAt(++index);
  return slot;
}

@inline function holds(slot: Slot, query: Query): bool {
  if (query.tail != LONG) return ((slot.head ^ query.head) | (slot.tail ^ query.tail)) == 0;
  if (slot.tail != LONG || <u32>slot.head != query.hash) return false;
  const row = changetype<KeyRow>(terms.start + <usize>(slot.head >> 32));
  return compareBytes(row.key, row.keyLength, query.text, query.length) == 0;
}

function add(query: Query, slot: Slot): u32 {
  const term = termCount();
  const row = changetype<KeyRow>(terms.append(offsetof<KeyRow>() + query.length));
  row.size = offsetof<KeyRow>() + query.length;
  row.keyLength = query.length;
  row.partition = partition;
  row.index = firstTerm + term;
  // A short term is in its query, and its text may be gone.
  copyShort(row.key, query.tail == LONG ? query.text : changetype<usize>(query), query.length);
  const tally = changetype<Tally>(tallies.append(offsetof<Tally>()));
  tally.records = 0;
  tally.lastRecord = NO_NUMBER;
  fill(slot, query, row);
  if (term * 2 > slotMask) rebuild((slotMask + 1) * 2);
  return term;
}

@inline function fill(slot: Slot, query: Query, row: KeyRow): void {
  slot.head = query.tail != LONG ? query.head : ((<u64>(changetype<usize>(row) - terms.start)) << 32) | query.hash;
  slot.tail = query.tail;
  slot.entry = row.index - firstTerm + 1;
}

const rebuilding = memory.data(offsetof<Query>(), 16);

/** Terms go back in the order in which they were first seen, so the common ones get the first slot that they try. */
function rebuild(slotCount: u32): void {
  table.size = 0;
  slotMask = slotCount - 1;
  memory.fill(table.append(slotCount * offsetof<Slot>()), 0, table.size);
  const query = changetype<Query>(rebuilding);
  for (let at = terms.start; at < terms.end; at += changetype<KeyRow>(at).size) {
    const row = changetype<KeyRow>(at);
    setQuery(query, row.key, row.keyLength);
    fill(slotOf(query), query, row);
  }
}
