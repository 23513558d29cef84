// What the filters need to know of each record in a group, side by side so that the record itself is seldom read.
import { Buffer } from '../../../kernels/buffer';
import { ENTRY_BYTES, keyAt, setEntry, setKey, sortEntries, touchRowsAhead, valueAt } from '../../../kernels/radix-sort';
import { countRows, RecordRow, sizeOfRow } from '../../../kernels/rows';
import { columnOf, isOneCell, rowOf } from './grid';
import { best, recordSlices } from './group';
import { firstRanked } from './overlap';
import { lengthOf, sizeOfSet, threshold, weighted } from './sets';
import { chooseUnit, flipTerms, NARROWEST, setSignatureBytes, signatureBytes, unitsPerWeight } from './signature';
import { signatureBytesFor } from './signature-width';

/** The filters work in 32-bit floats. Thresholds are lowered, and rests raised, by more than those can be out. */
const MARGIN = 1e-6;
const ROUNDED_UP = 1 + 1.2e-7;

/**
 * The lists are swept rarest term first, and a pair is found under the first term that it shares. So the terms before
 * a member's `position` count as unshared, and the filters ask only about the rest.
 */
@unmanaged
export class Member {
  column: u32;
  row: u32;
  /** The size of the whole set, and of the rest, in the units of the signature. */
  size: f32;
  rest: f32;
  position: u32;
  record: RecordRow;
  /** Its place among the members, which are in the order of their cells or, if there is only one cell, their sizes. */
  index: u32;
  /** The similarity that a partner must reach. With `best` it rises as partners are found. */
  threshold: f32;

  /** The address of the signature of the rest, which follows the fields. */
  @inline get signature(): usize {
    return changetype<usize>(this) + offsetof<Member>();
  }

  /** Orders cells row by row. */
  @inline get cell(): u64 {
    return load<u64>(changetype<usize>(this));
  }

  @inline demand(similarity: f64): void {
    this.threshold = <f32>(similarity > MARGIN ? similarity - MARGIN : 0);
  }

  /** Leaves the terms that are rarer than this one behind. */
  @inline advanceTo(term: u32): void {
    const record = this.record;
    let position = this.position;
    for (const length = lengthOf(record); position < length && record.term(position) < term; ) position++;
    this.rest = <f32>((this.rest - flipTerms(this.signature, record, this.position, position)) * ROUNDED_UP);
    this.position = position;
  }
}

/** What to add to a `cell` to move up one row. */
export const NEXT_ROW: u64 = 1 << 32;

export let memberCount: u32 = 0;
export let memberBytes: u32 = 0;
export let largestSize: f32 = 0;
let members: usize = 0;

@inline export function memberAt(index: u32): Member {
  return changetype<Member>(members + index * memberBytes);
}

/** Makes a Member of each record. */
export function describeAll(records: Buffer): void {
  const count = (memberCount = countRows(records.start, records.end));
  const order = heap.alloc(count * ENTRY_BYTES);
  let terms = 0.0;
  let sizes = 0.0;
  for (let i: u32 = 0, at = records.start; i < count; i++, at += sizeOfRow(at)) {
    const record = changetype<RecordRow>(at);
    setEntry(order, i, record.rid, <u32>at);
    terms += <f64>(<i32>lengthOf(record));
    sizes += sizeOfSet(record);
  }
  // Slices by record must agree on which of two members comes first, in whatever order the records arrived.
  if (recordSlices > 1 || best > 0) sortEntries(order, count);
  if (isOneCell()) sortBySize(order, count);
  else sortByCell(order, count);

  chooseUnit(sizes / terms);
  setSignatureBytes(signatureBytesFor(order, count, count > 0 ? sizes / count : 0));
  memberBytes = <u32>offsetof<Member>() + signatureBytes;
  members = heap.alloc(count * memberBytes);
  largestSize = 0;
  for (let i: u32 = 0; i < count; i++) {
    touchRowsAhead(order, i, count);
    describe(memberAt(i), i, changetype<RecordRow>(valueAt(order, i)));
  }
}

function describe(member: Member, index: u32, record: RecordRow): void {
  const size = sizeOfSet(record) * unitsPerWeight;
  member.column = columnOf(record.x, record.y);
  member.row = rowOf(record.y);
  member.size = <f32>size;
  member.position = firstRanked(record);
  member.record = record;
  member.index = index;
  member.demand(threshold);
  for (let at: u32 = 0; at < signatureBytes; at += NARROWEST) v128.store(member.signature + at, i32x4.splat(0));
  const rest = flipTerms(member.signature, record, member.position, lengthOf(record));
  member.rest = <f32>(rest + MARGIN * (rest + size));
  if (member.size > largestSize) largestSize = member.size;
}

function sortBySize(order: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const record = changetype<RecordRow>(valueAt(order, i));
    // The bits of a float that is not negative sort as it does.
    setKey(order, i, weighted ? reinterpret<u32>(<f32>sizeOfSet(record)) : record.length);
  }
  sortEntries(order, count);
}

/** By row, and within a row by column. */
function sortByCell(order: usize, count: u32): void {
  const byColumn = heap.alloc(count * ENTRY_BYTES);
  for (let i: u32 = 0; i < count; i++) {
    const record = changetype<RecordRow>(valueAt(order, i));
    setEntry(byColumn, i, columnOf(record.x, record.y), i);
    setKey(order, i, rowOf(record.y));
  }
  sortEntries(byColumn, count);
  for (let i: u32 = 0; i < count; i++) {
    const from = valueAt(byColumn, i);
    setEntry(byColumn, i, keyAt(order, from), valueAt(order, from));
  }
  sortEntries(byColumn, count);
  memory.copy(order, byColumn, count * ENTRY_BYTES);
  heap.free(byColumn);
}
