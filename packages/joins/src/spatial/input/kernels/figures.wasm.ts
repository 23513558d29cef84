// Reads lines that are just numbers and one kind of separator. ../plain-lines.ts declares it to TypeScript.
import { Buffer, copyShort, freeAll } from '../../../kernels/buffer';
import { byteAt, COMMA, LINE_FEED, SEMICOLON, SPACE, TAB } from '../../../kernels/characters';
import { numberEnd, readNumber } from '../../../kernels/read-number';

const MOST_ROWS: u32 = 4096;
/** Of the rows that were read last: their numbers, their text, and where each one's text starts. */
export const numbers = memory.data(MOST_ROWS * 4 * 8, 8);
export let labels: usize = 0;
export const starts = memory.data((MOST_ROWS + 1) * 4, 4);
/** Where the first line that was not read starts. */
export let next: usize = 0;
let separator: u32 = 0;

/** Makes room for a chunk of text, and gives its address. */
export function openText(bytes: usize): usize {
  freeAll();
  labels = new Buffer(bytes).start;
  return new Buffer(bytes).start;
}

/**
 * Reads lines until one is not plain, or the rows are full, and returns how many. Byte f of `slots` is the place of
 * field f in a row. A point beyond the largest |x| or |y| is not plain.
 */
export function readLines(at: usize, end: usize, width: u32, slots: u32, largestX: f64, largestY: f64): u32 {
  let rows: u32 = 0;
  let label = labels;
  for (next = at; next < end && rows < MOST_ROWS; rows++) {
    const row = numbers + rows * width * 8;
    const lineEnd = readLine(next, row, width, slots);
    if (lineEnd == 0 || abs(load<f64>(row)) > largestX || abs(load<f64>(row, 8)) > largestY) break;
    if (width == 4) orderCorners(row);
    const labelEnd = copyShort(label, next, lineEnd - next);
    // Results show commas, whatever the separator was.
    if (separator != COMMA) for (; label < labelEnd; label++) if (byteAt(label) == separator) store<u8>(label, COMMA);
    label = labelEnd;
    store<u32>(starts + rows * 4, label - labels, 4);
    next = lineEnd + 1;
  }
  return rows;
}

/** Returns where the line ends, or 0. */
@inline function readLine(at: usize, row: usize, width: u32, slots: u32): usize {
  for (let field: u32 = 0; field < width; field++) {
    const value = readNumber(at);
    if (isNaN(value)) return 0;
    store<f64>(row + ((slots >> (8 * field)) & 0xff) * 8, value);
    if (field == 0) separator = byteAt(numberEnd);
    if (separator == LINE_FEED) return 0;
    if (byteAt(numberEnd) != (field == width - 1 ? LINE_FEED : separator)) return 0;
    at = numberEnd + 1;
  }
  return separator == COMMA || separator == SPACE || separator == TAB || separator == SEMICOLON ? numberEnd : 0;
}

@inline function orderCorners(row: usize): void {
  const first = v128.load(row);
  const second = v128.load(row, 16);
  v128.store(row, f64x2.pmin(first, second));
  v128.store(row, f64x2.pmax(second, first), 16);
}
