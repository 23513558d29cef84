// What the filters need to know of each record in a partition, side by side so that the record itself is seldom read.
import { overlapPerTerm } from './bounds';
import { Buffer } from '../../../kernels/buffer';
import { columnOf, rowOf } from './grid';
import { ENTRY_BYTES, keyAt, setEntry, sortEntries, touchRowsAhead, valueAt } from '../../../kernels/radix-sort';
import { RecordRow, sizeOfRow } from '../../../kernels/rows';

/** `allowance` is in 256ths of a term. */
export const ALLOWANCE_BITS = 8;

@unmanaged
export class Member {
  /** The signature: each term flips one of 128 bits. Two sets differ in no fewer terms than their signatures in bits. */
  low: u64;
  high: u64;
  /** Two sets that are similar enough differ in at most the sum of their allowances. */
  allowance: i32;
  length: u32;
  column: u32;
  row: u32;
  record: RecordRow;
  /** In a posting list: where the list's term stands in the record. */
  position: u32;

  /** Orders cells row by row. */
  @inline get cell(): u64 {
    return load<u64>(changetype<usize>(this), offsetof<Member>('column'));
  }
}

export const MEMBER_BYTES: usize = offsetof<Member>();
/** What to add to a `cell` to move up one row. */
export const NEXT_ROW: u64 = 1 << 32;

@inline export function memberAt(members: usize, index: u32): Member {
  return changetype<Member>(members + index * MEMBER_BYTES);
}

@inline export function bitsApart(low: u64, high: u64, other: Member): i32 {
  return <i32>(popcnt(low ^ other.low) + popcnt(high ^ other.high));
}

@inline export function signaturesAgree(a: Member, b: Member): bool {
  return bitsApart(a.low, a.high, b) << ALLOWANCE_BITS <= a.allowance + b.allowance;
}

/** The signature of each term on its own. */
const FLIPS = memory.data(128 * 16, 16);
for (let bit = 0; bit < 128; bit++) store<u8>(FLIPS + bit * 16 + (bit >> 3), <i32>1 << (bit & 7));

@inline export function signatureOf(record: RecordRow): v128 {
  let signature = i32x4.splat(0);
  for (let i: u32 = 0, length = record.length; i < length; i++) {
    signature = v128.xor(signature, v128.load(((record.term(i) * 0x9e3779b1) >> 25) << 4, FLIPS));
  }
  return signature;
}

/** A Member for each of the records, in the order of their cells. */
export function describeAll(records: Buffer, count: u32, s: f64): usize {
  const members = heap.alloc(count * MEMBER_BYTES);
  const order = orderByCell(records, count);
  const allowancePerTerm = (1 - 2 * overlapPerTerm(s)) * <f64>(<i32>1 << ALLOWANCE_BITS);
  for (let i: u32 = 0; i < count; i++) {
    touchRowsAhead(order, i, count);
    const record = changetype<RecordRow>(valueAt(order, i));
    const member = memberAt(members, i);
    v128.store(changetype<usize>(member), signatureOf(record));
    // No two signatures are more than 128 bits apart, so a greater allowance would say no more.
    member.allowance = <i32>ceil(min(<i32>record.length * allowancePerTerm, <f64>(<i32>128 << ALLOWANCE_BITS)));
    member.length = record.length;
    member.column = columnOf(record.x, record.y);
    member.row = keyAt(order, i);
    member.record = record;
  }
  heap.free(order);
  return members;
}

/** Entries of (row of the cell, record), sorted by row and then by column. */
function orderByCell(records: Buffer, count: u32): usize {
  const entries = heap.alloc(count * ENTRY_BYTES);
  const byRow = heap.alloc(count * ENTRY_BYTES);
  for (let i: u32 = 0, at = records.start; i < count; i++, at += sizeOfRow(at)) {
    const record = changetype<RecordRow>(at);
    setEntry(entries, i, columnOf(record.x, record.y), i);
    setEntry(byRow, i, rowOf(record.y), <u32>at);
  }
  sortEntries(entries, count);
  for (let i: u32 = 0; i < count; i++) {
    const index = valueAt(entries, i);
    setEntry(entries, i, keyAt(byRow, index), valueAt(byRow, index));
  }
  heap.free(byRow);
  sortEntries(entries, count);
  return entries;
}
