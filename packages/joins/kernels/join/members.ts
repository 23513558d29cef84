// What the filters need to know of each record in a partition, side by side so that the record itself is seldom read.
import { overlapPerTerm } from './bounds';
import { Buffer } from './buffer';
import { columnOf, rowOf } from './grid';
import { ENTRY_BYTES, setEntry, setKey, sortEntries, valueAt } from './radix-sort';
import { RecordRow, sizeOfRow } from './rows';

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

export function describe(member: Member, record: RecordRow, s: f64): void {
  v128.store(changetype<usize>(member), signatureOf(record));
  // No two signatures are more than 128 bits apart, so a greater allowance would say no more.
  member.allowance = <i32>ceil(min(record.length * (1 - 2 * overlapPerTerm(s)), 128) * <f64>(<i32>1 << ALLOWANCE_BITS));
  member.length = record.length;
  member.column = columnOf(record.x, record.y);
  member.row = rowOf(record.y);
  member.record = record;
}

/** A Member for each record, in the same order. */
export function describeAll(records: Buffer, count: u32, s: f64): usize {
  const members = heap.alloc(count * MEMBER_BYTES);
  for (let i: u32 = 0, at = records.start; i < count; i++, at += sizeOfRow(at)) {
    describe(memberAt(members, i), changetype<RecordRow>(at), s);
  }
  return members;
}

/** Entries whose values are the members' indexes, in the order of their cells. */
export function orderByCell(members: usize, count: u32): usize {
  const entries = heap.alloc(count * ENTRY_BYTES);
  let leftmost = u32.MAX_VALUE;
  let lowest = u32.MAX_VALUE;
  for (let i: u32 = 0; i < count; i++) {
    leftmost = min(leftmost, memberAt(members, i).column);
    lowest = min(lowest, memberAt(members, i).row);
  }
  for (let i: u32 = 0; i < count; i++) setEntry(entries, i, memberAt(members, i).column - leftmost, i);
  sortEntries(entries, count);
  for (let i: u32 = 0; i < count; i++) setKey(entries, i, memberAt(members, valueAt(entries, i)).row - lowest);
  sortEntries(entries, count);
  return entries;
}
