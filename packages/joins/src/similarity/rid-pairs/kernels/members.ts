// What the filters need to know of each record in a group, side by side so that the record itself is seldom read.
import { Buffer, keepLoads, TOUCHED_TOGETHER } from '../../../kernels/buffer';
import { copyRow, RecordRow, sizeOfRow } from '../../../kernels/rows';
import { keysAt, orderRecords } from './order';
import { firstRanked } from './overlap';
import { lengthOf, sizeOfSet, threshold, weighted } from './sets';
import { chooseUnit, flipTerms, NARROWEST, setSignatureBytes, signatureBytes, unitsPerWeight } from './signature';
import { signatureBytesFor } from './signature-width';

/** The filters work in 32-bit floats. Thresholds are lowered, and rests raised, by more than those can be out. */
const MARGIN = 1e-6;
const ROUNDED_UP = 1 + 1.2e-7;
/** More than this would cost more in fresh memory than it saves. */
const MOST_BYTES_TO_COPY: usize = 8 << 20;

/**
 * The lists are swept rarest term first, and a pair is found under the first term that it shares. So the terms before
 * a member's `position` count as unshared, and the filters ask only about the rest.
 */
@unmanaged
export class Member {
  column: u32;
  row: u32;
  /** The size of the whole set, and of the terms in the signature, in the signature's units. */
  size: f32;
  signed: f32;
  position: u32;
  record: RecordRow;
  /** Its place among the members, which are in the order of their cells and then their sizes. */
  index: u32;
  /** The similarity that a partner must reach. With `best` it rises as partners are found. */
  threshold: f32;

  /** The address of the signature, which follows the fields. It has the rest, and may still have earlier terms. */
  @inline get signature(): usize {
    return changetype<usize>(this) + offsetof<Member>();
  }

  /** The size of the terms from `position` on. Only the signature keeps track of weights. */
  @inline get rest(): f64 {
    return weighted ? <f64>this.signed : this.size * (1 + MARGIN) - <f64>(<i32>this.position);
  }

  /** Orders cells row by row. */
  @inline get cell(): u64 {
    return load<u64>(changetype<usize>(this));
  }

  @inline demand(similarity: f64): void {
    this.threshold = <f32>(similarity > MARGIN ? similarity - MARGIN : 0);
  }

  /** Leaves the terms that are rarer than this one behind, and takes them out of the signature. */
  advanceTo(term: u32): void {
    const record = this.record;
    let position = this.position;
    for (const length = lengthOf(record); position < length && record.term(position) < term; ) position++;
    this.signed = <f32>((this.signed - flipTerms(this.signature, record, this.position, position)) * ROUNDED_UP);
    this.position = position;
  }
}

/** What to add to a `cell` to move up one row. */
export const NEXT_ROW: u64 = 1 << 32;

export let memberCount: u32 = 0;
export let memberBytes: u32 = 0;
export let meanSize = 0.0;
export let largestSize: f32 = 0;
let members: usize = 0;
/** The records of a second set begin at this address. */
export let secondSetAt: usize = 0;
let nextOfFirstSet: usize = 0;
let nextOfSecondSet: usize = 0;

@inline export function memberAt(index: u32): Member {
  return changetype<Member>(members + index * memberBytes);
}

/** Makes a Member of each record. If there is room, the records are copied into the same order, to be read in turn. */
export function describeAll(records: Buffer, secondSet: usize, room: usize): void {
  let terms = 0.0;
  let sizes = 0.0;
  memberCount = 0;
  for (let at = records.start; at < records.end; at += sizeOfRow(at), memberCount++) {
    terms += <f64>(<i32>lengthOf(changetype<RecordRow>(at)));
    sizes += sizeOfSet(changetype<RecordRow>(at));
  }
  const order = orderRecords(records, memberCount);
  meanSize = memberCount > 0 ? sizes / memberCount : 0;
  chooseUnit(sizes / terms);
  setSignatureBytes(signatureBytesFor(order, memberCount, meanSize));
  memberBytes = <u32>offsetof<Member>() + signatureBytes;
  members = heap.alloc(memberCount * memberBytes);
  largestSize = 0;

  secondSetAt = secondSet ? records.start + secondSet : records.end;
  const copies = records.size <= min(room, MOST_BYTES_TO_COPY) ? heap.alloc(records.size + 256) : 0;
  nextOfFirstSet = copies;
  nextOfSecondSet = copies + (secondSetAt - records.start) + 64;
  for (let first: u32 = 0; first < memberCount; first += TOUCHED_TOGETHER) {
    describeSome(order, first, min(memberCount, first + TOUCHED_TOGETHER), copies != 0);
  }
  if (copies) secondSetAt = nextOfFirstSet;
}

function describeSome(order: usize, first: u32, end: u32, copies: bool): void {
  let touched: u32 = 0;
  for (let i = first; i < end; i++) touched += keysAt(order, i).record.size + keysAt(order, i).record.term(8);
  keepLoads(touched);
  for (let i = first; i < end; i++) {
    const keys = keysAt(order, i);
    const member = memberAt(i);
    member.column = keys.column;
    member.row = keys.row;
    member.index = i;
    member.record = copies ? copyOf(keys.record) : keys.record;
    describe(member);
  }
}

@inline function copyOf(record: RecordRow): RecordRow {
  const inFirstSet = changetype<usize>(record) < secondSetAt;
  const to = inFirstSet ? nextOfFirstSet : nextOfSecondSet;
  copyRow(to, changetype<usize>(record));
  if (inFirstSet) nextOfFirstSet += record.size;
  else nextOfSecondSet += record.size;
  return changetype<RecordRow>(to);
}

@inline function describe(member: Member): void {
  const record = member.record;
  const size = sizeOfSet(record) * unitsPerWeight;
  member.size = <f32>size;
  member.position = firstRanked(record);
  member.demand(threshold);
  for (let at: u32 = 0; at < signatureBytes; at += NARROWEST) v128.store(member.signature + at, i32x4.splat(0));
  const rest = flipTerms(member.signature, record, member.position, lengthOf(record));
  member.signed = <f32>(rest + MARGIN * (rest + size));
  if (member.size > largestSize) largestSize = member.size;
}
