// Watches whether a partition's ids ascend. If all do, the join need not sort them.
import { Buffer, compareBytes, copyShort } from '../../../kernels/buffer';
import { byteAt, isDigit } from '../../../kernels/characters';
import { roomForIdKey, writeIdKey } from './id-key';

let ascending = true;
let previous: Buffer = changetype<Buffer>(0);
let keys: Buffer = changetype<Buffer>(0);

export function openIdOrder(): void {
  ascending = true;
  previous = new Buffer(64);
  keys = new Buffer(256);
}

/** The last id, if each so far came after the one before it. */
export function lastAscendingId(): Buffer | null {
  return ascending ? previous : null;
}

@inline export function noteId(id: usize, length: u32): void {
  if (!ascending) return;
  ascending = raisesLastDigit(id, length) || hasGreaterKey(id, length);
  previous.size = 0;
  copyShort(previous.append(length), id, length);
}

/** The usual case, which needs no keys: the id is the previous one with a greater last digit, and has no sign. */
@inline function raisesLastDigit(id: usize, length: u32): bool {
  if (length != previous.size || length - 1 >= 16 || byteAt(id) < 0x30) return false;
  const last = length - 1;
  const firstDifference = ctz(i8x16.bitmask(i8x16.ne(v128.load(id), v128.load(previous.start))));
  const before = byteAt(previous.start + last);
  return firstDifference == last && isDigit(before) && isDigit(byteAt(id + last)) && byteAt(id + last) > before;
}

function hasGreaterKey(id: usize, length: u32): bool {
  if (previous.size == 0) return true;
  const first = keys.reserve(roomForIdKey(<u32>previous.size) + roomForIdKey(length));
  const second = writeIdKey(first, 0, previous.start, <u32>previous.size);
  return compareBytes(first, <u32>(second - first), second, <u32>(writeIdKey(second, 0, id, length) - second)) < 0;
}
