// The signatures of a long list of short records, turned on their side. Terms are hashed to rows, and each member has a
// column, with a 1 in the rows of its terms. Adding up the probe's rows then bounds its overlap with 16 members in each
// instruction, which is several times as fast as comparing their signatures one by one.
import { largestPartner, leastOverlap } from '../../measures/kernels/measures';
import { addCandidate, batchIsFull } from './candidates';
import { countsPairs } from './group';
import { meanSize, Member, memberBytes } from './members';
import { reach } from './scan-signatures';
import { weighted } from './sets';

/** Counts and sizes are bytes. A longer probe compares signatures, and a larger size is taken to be 255. */
const LONGEST_PROBE: u32 = 127;
const BLOCK: u32 = 64;

/** For probes of one size: by their overlap with a member, counted from the least that can do, how large it may be. */
@unmanaged
class Limits {
  largest: v128;
  leastOverlap: i32;
  threshold: f32;
  padding: u64;
}

const limitsBySize = memory.data(<i32>((LONGEST_PROBE + 1) * offsetof<Limits>()), 16);
/** The offsets of the probe's rows. */
const probeRows = memory.data((LONGEST_PROBE + 1) * 4, 4);
let probeRowsEnd: usize = 0;

let room: usize = 0;
/** The address of the first row, or 0 while the current list has no table. The members' sizes are the last row. */
let table: usize = 0;
let rowBytes: u32 = 0;
let rowBits: u32 = 0;
let firstMember: usize = 0;

/** A table may take up to this many bytes. */
export function openTable(bytes: usize): void {
  room = bytes;
  table = 0;
  // With eight rows for each term of a record, about one term in eight seems shared by chance.
  rowBits = min<u32>(9, max<u32>(7, 32 - clz(<u32>(8 * meanSize))));
}

/** What a comparison costs with a table of this many members, in bytes of members scanned. Infinity if there can be none. */
export function costWithTable(members: u32): f64 {
  if (weighted || countsPairs || meanSize > LONGEST_PROBE / 2 || (<u64>members << rowBits) > room) return Infinity;
  return 2 + 0.6 * meanSize;
}

@inline function rowOfTerm(term: u32): u32 {
  return ((term * 0x85ebca6b) >> (32 - rowBits)) * rowBytes;
}

export function buildTable(list: usize, listEnd: usize): void {
  const count = <u32>(listEnd - list) / memberBytes;
  // An odd number of cache lines, so that the rows do not compete for the same few places in the cache.
  rowBytes = ((count / BLOCK + 2) | 1) * BLOCK;
  table = heap.alloc((rowBytes << rowBits) + rowBytes);
  firstMember = list;
  memory.fill(table, 0, rowBytes << rowBits);
  for (let column: u32 = 0; column < count; column++) addColumn(table + column, changetype<Member>(list + column * memberBytes));
  for (let size: u32 = 0; size <= LONGEST_PROBE; size++) limitsOf(size).threshold = NaN;
}

function addColumn(column: usize, member: Member): void {
  const record = member.record;
  for (let i = member.position, length = record.length; i < length; i++) store<u8>(column + rowOfTerm(record.term(i)), 1);
  store<u8>(column + (rowBytes << rowBits), min<u32>(255, record.length));
}

@inline function limitsOf(size: u32): Limits {
  return changetype<Limits>(limitsBySize + size * offsetof<Limits>());
}

@inline export function tableSuits(probe: Member): bool {
  return table != 0 && probe.size <= <f32>LONGEST_PROBE;
}

export function aimAtTable(probe: Member): void {
  const record = probe.record;
  let to = probeRows;
  for (let i = probe.position, length = record.length; i < length; i++, to += 4) store<u32>(to, rowOfTerm(record.term(i)));
  probeRowsEnd = to;
  if (limitsOf(record.length).threshold != probe.threshold) setLimits(limitsOf(record.length), probe);
}

function setLimits(limits: Limits, probe: Member): void {
  limits.threshold = probe.threshold;
  limits.leastOverlap = <i32>ceil(leastOverlap(probe.threshold, probe.size));
  for (let i = 0; i < 16; i++) {
    // The last stands for every greater overlap too.
    const overlap: f64 = i < 15 ? limits.leastOverlap + i : max(<i32>probe.size, limits.leastOverlap + i);
    const largest = largestPartner(probe.threshold, probe.size, overlap);
    store<u8>(changetype<usize>(limits) + i, <i32>max(0, min(255, largest)));
  }
}

/** As `scanSignatures`. */
export function scanTable(probe: Member, at: usize, end: usize): usize {
  const limits = limitsOf(<i32>probe.size);
  const sizes = rowBytes << rowBits;
  let column = table + <u32>(at - firstMember) / memberBytes;
  for (let left = <i32>(<u32>(end - at) / memberBytes); left > 0; left -= BLOCK, column += BLOCK, at += BLOCK * memberBytes) {
    if (changetype<Member>(at).size > reach || batchIsFull()) return at;
    let a = i8x16.splat(<i8>-limits.leastOverlap), b = a, c = a, d = a;
    for (let row = probeRows, last = probeRowsEnd; row < last; row += 4) {
      const ones = column + load<u32>(row);
      a = i8x16.add(a, v128.load(ones));
      b = i8x16.add(b, v128.load(ones, 16));
      c = i8x16.add(c, v128.load(ones, 32));
      d = i8x16.add(d, v128.load(ones, 48));
    }
    const largest = limits.largest;
    let passing =
      smallEnough(a, largest, column + sizes) |
      (smallEnough(b, largest, column + sizes + 16) << 16) |
      (smallEnough(c, largest, column + sizes + 32) << 32) |
      (smallEnough(d, largest, column + sizes + 48) << 48);
    passing &= u64.MAX_VALUE >> max(0, <i32>BLOCK - left);
    for (; passing != 0; passing &= passing - 1) addCandidate(probe, changetype<Member>(at + <u32>ctz(passing) * memberBytes));
  }
  return end;
}

/** A bit for each of 16 members that is no larger than its overlap allows. A negative index looks up 0. */
@inline function smallEnough(overlaps: v128, largest: v128, sizes: usize): u64 {
  const allowed = i8x16.swizzle(largest, i8x16.min_s(overlaps, i8x16.splat(15)));
  return <u64>(<u32>i8x16.bitmask(i8x16.le_u(v128.load(sizes), allowed)));
}
