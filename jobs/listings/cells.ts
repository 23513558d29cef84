// The cells of Inside Airbnb's tables, in the old style and the new. Each parser throws `BadLine`.
import { BadLine } from 'kindling';

function unexpected(expected: string, cell: string): BadLine {
  return new BadLine(`expected ${expected}, but found ${JSON.stringify(cell.slice(0, 60))}`);
}

/** An id stays text, because the newer ones are above 2^53. pandas writes 101 as 101.0 if the column has a gap. */
export function parseId(cell: string): string {
  const id = cell.trim();
  if (!/^[^\s\p{Cc}]+$/u.test(id)) throw unexpected('an id', cell);
  if (/^\d([.,]\d+)?e\+\d+$/i.test(id)) throw unexpected('a whole id, which a spreadsheet has not rounded', cell);
  return id.replace(/^(\d+)\.0+$/, '$1');
}

const AMOUNT = /^(\d{1,13}|\d{1,3}([,. \u00a0\u202f'])\d{3}(?:\2\d{3}){0,2})(?:([.,])(\d\d?))?$/;

/** `$1,250.00`, `85` or `1.250,00 €` in cents, or null for an empty cell. */
export function parsePrice(cell: string, decimalComma = false): number | null {
  if (cell.trim() === '') return null;
  const [, whole, separator, point, cents = ''] = AMOUNT.exec(cell.replace(/\p{Sc}/u, '').trim()) ?? [];
  // With no cents after it, the mark in 1.250 might be the decimal point.
  const isUnclear = point ? point === separator : separator === '.' || (separator === ',' && decimalComma);
  if (whole === undefined || isUnclear) throw unexpected('a price such as $1,250.00', cell);
  return Number(whole.replace(/\D/g, '') + cents.padEnd(2, '0'));
}

const IN_BRACES = /^\{(?:"(?:[^"\\]|\\.)*"|[^"{}])*\}$/s;
const AMENITY = /\s*"((?:[^"\\]|\\.)*)"|[^",]+/gs;

/** The distinct amenities of `{TV,"Cable TV"}` or `["TV", "Cable TV"]`. */
export function parseAmenities(cell: string): string[] {
  const list = cell.trim();
  const names = list.startsWith('[') ? namesInJson(list) : namesInBraces(list || '{}');
  if (!names) throw unexpected('amenities as {TV,"Cable TV"} or ["TV", "Cable TV"]', cell);
  return [...new Set(names.map((name) => name.trim().normalize()))].filter((name) => name !== '');
}

function namesInBraces(list: string): string[] | undefined {
  if (!IN_BRACES.test(list)) return undefined;
  return Array.from(list.slice(1, -1).matchAll(AMENITY), ([bare, quoted]) => quoted?.replace(/\\(.)/gs, '$1') ?? bare);
}

function namesInJson(list: string): string[] | undefined {
  try {
    const names: unknown[] = JSON.parse(list);
    return names.every((name) => typeof name === 'string') ? names : undefined;
  } catch {
    return undefined;
  }
}

/** A day as `2016-12-29`. The year must come first, since 01/02/2016 could be either of two days. */
export function parseDate(cell: string): string {
  const [, year, month, day] =
    /^\s*(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T]0?0:00(?::00(?:\.0+)?)?Z?)?\s*$/.exec(cell) ?? [];
  const exists = +month >= 1 && +month <= 12 && +day >= 1 && (+day <= 28 || +day <= daysIn(+year, +month));
  if (!exists) throw unexpected('a date as year-month-day, such as 2016-12-29', cell);
  return `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
}

function daysIn(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}

export function parseAvailable(cell: string): boolean {
  if (/^\s*t(rue)?\s*$/i.test(cell)) return true;
  if (/^\s*f(alse)?\s*$/i.test(cell)) return false;
  throw unexpected('t or f for available', cell);
}
