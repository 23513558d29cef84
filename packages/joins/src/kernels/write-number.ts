import { LETTER_E, MINUS, POINT, put, ZERO } from './characters';
import { productError } from './product-error';

/** Below this, six places make at most 15 digits, which are then the shortest spelling of the nearest double. */
const LARGE = 1e9;
export const LONGEST_NUMBER: usize = 32;

/** Provided by TypeScript. */
declare function writeLargeNumber(to: usize, value: f64): usize;

/** Writes a number that is not negative as Python prints `round(value, 6)`, and gives its end. */
export function writeNumber(to: usize, value: f64): usize {
  if (value >= LARGE) return writeLargeNumber(to, value);
  const millionths = roundedMillionths(value);
  if (millionths - 1 < 99) return writeTiny(to, <u32>millionths);

  to = put(writeWhole(to, <u32>(millionths / 1000000)), POINT);
  const digits = sixDigits(<u32>(millionths % 1000000));
  store<u64>(to, digits | 0x303030303030);
  // Trailing zeros are the high bytes that are 0. One digit always stays.
  return to + 8 - (<usize>clz(digits | 1) >> 3);
}

/** A product that looks like a tie may be one only after rounding. A true tie goes to the even side. */
@inline function roundedMillionths(value: f64): u64 {
  const scaled = value * 1e6;
  const rounded = nearest(scaled);
  if (abs(scaled - rounded) != 0.5) return <i64>rounded;
  const error = productError(value, 1e6);
  return <i64>(error == 0 ? rounded : error > 0 ? ceil(scaled) : floor(scaled));
}

/** One digit in each byte, the first in the lowest. */
@inline function sixDigits(value: u32): u64 {
  const twos = <u64>(value / 10000) | ((<u64>((value / 100) % 100)) << 16) | ((<u64>(value % 100)) << 32);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

function writeWhole(to: usize, value: u32): usize {
  return put(value < 10 ? to : writeWhole(to, value / 10), ZERO + (value % 10));
}

/** Below 0.0001 Python turns to an exponent: 1e-06, 1e-05, 2.5e-05. */
function writeTiny(to: usize, millionths: u32): usize {
  to = put(to, ZERO + (millionths < 10 ? millionths : millionths / 10));
  if (millionths > 10 && millionths % 10 != 0) to = put(put(to, POINT), ZERO + (millionths % 10));
  return put(put(put(put(to, LETTER_E), MINUS), ZERO), ZERO + (millionths < 10 ? 6 : 5));
}
