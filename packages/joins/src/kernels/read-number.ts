import { byteAt, isDigit, LETTER_E, MINUS, PLUS, POINT, ZERO } from './characters';
import { productError } from './product-error';

/** The powers of ten that a double holds exactly. */
// prettier-ignore
const POWERS_OF_TEN = memory.data<f64>([
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);
const MOST_DIGITS = 19;

/** Where the last number that was read ends. */
export let numberEnd: usize = 0;

/** The double nearest to the decimal number here. NaN if there is none, or if only a slower method could be sure. */
export function readNumber(at: usize): f64 {
  const negative = byteAt(at) == MINUS;
  at += usize(negative) | usize(byteAt(at) == PLUS);

  const start = at;
  let digits: u64 = 0;
  for (; isDigit(byteAt(at)); at++) digits = digits * 10 + (byteAt(at) - ZERO);
  let count = <i32>(at - start);
  let exponent = 0;
  if (byteAt(at) == POINT) {
    const fraction = ++at;
    for (; isDigit(byteAt(at)); at++) digits = digits * 10 + (byteAt(at) - ZERO);
    exponent = <i32>(fraction - at);
    count -= exponent;
  }
  if (count == 0 || (count > MOST_DIGITS && count - leadingZeros(start) > MOST_DIGITS)) return NaN;

  if ((byteAt(at) | 0x20) == LETTER_E) {
    const sign = byteAt(++at) == MINUS ? -1 : 1;
    at += usize(sign < 0 || byteAt(at) == PLUS);
    if (!isDigit(byteAt(at))) return NaN;
    let written = 0;
    for (; isDigit(byteAt(at)) && written < 1000; at++) written = written * 10 + (byteAt(at) - ZERO);
    exponent += sign * written;
  }
  numberEnd = at;
  const size = scaled(digits, exponent);
  return select(-size, size, negative);
}

function leadingZeros(at: usize): i32 {
  let zeros = 0;
  for (; byteAt(at) == ZERO || byteAt(at) == POINT; at++) zeros += i32(byteAt(at) == ZERO);
  return zeros;
}

/** digits × 10^exponent. When both factors are exact doubles, one operation rounds once, and so rightly. */
@inline function scaled(digits: u64, exponent: i32): f64 {
  if (abs(exponent) > 22) return NaN;
  const power = load<f64>(POWERS_OF_TEN + (abs(exponent) << 3));
  if (digits >> 53) return exponent > 0 ? NaN : longQuotient(digits, power);
  return exponent > 0 ? <f64>(<i64>digits) * power : <f64>(<i64>digits) / power;
}

/** Divides a number of 16 to 19 digits: a first quotient, mended by its remainder. Too near a tie, it gives up. */
function longQuotient(digits: u64, power: f64): f64 {
  const high = <f64>(digits & ~0x7ff);
  const quotient = high / power;
  const remainder = high - quotient * power - productError(quotient, power) + <f64>(digits & 0x7ff);
  const mend = remainder / power;
  const doubt = quotient * 1e-24;
  return quotient + (mend - doubt) == quotient + (mend + doubt) ? quotient + mend : NaN;
}
