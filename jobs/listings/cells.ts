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

/** `$1,250.00`, `85` or `1.250,00 €` in cents, or null for a missing price. */
export function parsePrice(cell: string, decimalComma = false): number | null {
  if (/^\s*(?:NA|NULL|)\s*$/.test(cell)) return null;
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

export function parseAvailable(cell: string): boolean {
  if (/^\s*(t|true|yes|1)\s*$/i.test(cell)) return true;
  if (/^\s*(f|false|no|0)\s*$/i.test(cell)) return false;
  throw unexpected('t or f for available', cell);
}
