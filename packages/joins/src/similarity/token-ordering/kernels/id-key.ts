// Bytes whose dictionary order is the order of ids. src/id-order.ts has the plain version, and explains them.
import { copyShort } from '../../../kernels/buffer';
import { byteAt, isDigit, MINUS, PLUS, put, skipDigits, ZERO } from '../../../kernels/characters';

const NEGATIVE: u32 = 1;

/** No id of this length has a longer key. */
@inline export function roomForIdKey(idLength: u32): usize {
  return idLength * 5 + 8;
}

/** Writes the key of an id from the file on this side (0 or 1) of the join, and gives its end. */
export function writeIdKey(to: usize, side: u32, id: usize, length: u32): usize {
  const end = id + length;
  const signed = (byteAt(id) == MINUS || byteAt(id) == PLUS) && length > 1 && skipDigits(id + 1, end) == end;
  to = put(to, side);
  for (let at = id + usize(signed); at < end; ) {
    if (isDigit(byteAt(at))) {
      const runEnd = skipDigits(at, end);
      to = writeDigits(to, at, runEnd, signed && byteAt(id) == MINUS);
      at = runEnd;
    } else {
      to = put(to, byteAt(at++));
    }
  }
  return copyShort(put(to, 0), id, length);
}

@inline function writeDigits(to: usize, at: usize, end: usize, negative: bool): usize {
  while (at < end && byteAt(at) == ZERO) at++;
  const start = put(to, negative ? NEGATIVE : ZERO);
  store<u16>(start, bswap<u16>(<u16>(end - at)));
  to = copyShort(start + 2, at, end - at);
  if (negative) for (let byte = start; byte < to; byte++) put(byte, ~byteAt(byte));
  return to;
}
