// Numbers as tables hold them.
import { parseDecimal } from 'kindling';

const [MINUS, DOT, ZERO] = [45, 46, 48];

/** Up to here, the digits as a whole number and the power of ten are both exact, so their quotient is rounded once. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** A number such as -12.5, of up to 15 digits. NaN for anything else. `point` is a second byte that may be the dot. */
export function plainNumber(bytes: Uint8Array, from: number, to: number, point: number): number {
  const first = bytes[from] === MINUS ? from + 1 : from;
  let whole = 0;
  let dot = -1;
  for (let at = first; at < to; at++) {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= ZERO + 9) whole = whole * 10 + (byte - ZERO);
    else if ((byte === DOT || byte === point) && dot < 0) dot = at;
    else return NaN;
  }
  const digits = to - first - (dot < 0 ? 0 : 1);
  if (digits <= 0 || digits > EXACT_DIGITS) return NaN;
  const size = dot < 0 ? whole : whole / POWERS_OF_TEN[to - dot - 1];
  return first > from ? -size : size;
}

/** As R, SQL dumps and PostgreSQL's COPY write a missing value. */
export function isMissing(cell: string): boolean {
  return /^\s*(?:NA|NULL|\\N|)\s*$/i.test(cell);
}

const CURRENCY = /^([-+−]?)\s*([A-Z]{0,2}\p{Sc})\s*(.+)$|^(.+?)\s*(\p{Sc})$/u;
/** Groups of three digits, or in India of two before the last, with one mark between them. Then the decimals. */
const GROUPED = /^([-+−]?[1-9]\d{0,2}([,.'’ \u00a0\u202f])(?:(?:\d{3}\2)*|(?:\d\d,)+)\d{3})(?:(?!\2)[.,](\d+))?$/;

/**
 * Reads a number that may have a currency sign, or marks between its thousands. NaN if it is no number, or could be
 * either of two: `1,099` is a thousand in London, and about one in Berlin.
 */
export function parseAmount(cell: string, decimalComma: boolean): number {
  const plain = parseDecimal(cell, decimalComma);
  if (!Number.isNaN(plain) || cell.length > 100) return plain;
  // Accountants put a negative amount in brackets.
  const text = cell.trim().replace(/^\((.*\p{Sc}.*)\)$/u, '-$1');
  const [, sign = '', signBefore, after, before, signAfter] = CURRENCY.exec(text) ?? [];
  const currency = signBefore ?? signAfter;
  const amount = currency === undefined ? text : sign + (after ?? before);
  const [, whole, mark, decimals] = GROUPED.exec(amount) ?? [];
  if (whole === undefined) return currency === undefined ? NaN : parseDecimal(amount, true);
  const isLoneMark = decimals === undefined && /^[^.,]*[.,][^.,]*$/.test(whole);
  if (isLoneMark) {
    // The countries of these currencies all write a decimal point.
    if (decimalComma || !/^(?:US|AU?|CA?|NZ|HK)?\$$|^[£¥₹]$/.test(signBefore ?? '')) return NaN;
    if (mark === '.') return parseDecimal(amount);
  }
  return parseDecimal(`${whole.replaceAll(mark, '')}.${decimals ?? ''}`);
}

/** Whether a cell that is no number is one whose comma or dot could mean two things. */
export function isAmbiguous(cell: string): boolean {
  return /^[^\w.,]*\d{1,3}[.,]\d{3}[^\w.,]*$/.test(cell);
}
