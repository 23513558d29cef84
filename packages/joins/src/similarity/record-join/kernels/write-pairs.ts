// Sorts one range of the result and spells it, straight into bytes.
import { Buffer, copyShort } from '../../../kernels/buffer';
import { APOSTROPHE, AT, byteAt, CARRIAGE_RETURN, CLOSE, COLON, COMMA, EQUALS, LINE_FEED, MINUS } from '../../../kernels/characters';
import { OPEN, PLUS, put, QUOTE, skipDigits, SPACE, TAB } from '../../../kernels/characters';
import { labelOf } from './labels';
import { ENTRY_BYTES, setEntry, setKey, sortEntries, touchRowsAhead, valueAt } from '../../../kernels/radix-sort';
import { countRows, LabelRow, PairRow, sizeOfRow } from '../../../kernels/rows';
import { LONGEST_NUMBER, writeNumber } from '../../../kernels/write-number';

const ENOUGH_TEXT: usize = 256 * 1024;

let order: usize = 0;
let count: u32 = 0;
let next: u32 = 0;

export function sortPairs(pairs: Buffer): void {
  count = countRows(pairs.start, pairs.end);
  order = heap.alloc(count * ENTRY_BYTES);
  next = 0;
  for (let i: u32 = 0, at = pairs.start; i < count; i++, at += sizeOfRow(at)) {
    setEntry(order, i, changetype<PairRow>(at).b, <u32>at);
  }
  sortEntries(order, count);
  for (let i: u32 = 0; i < count; i++) setKey(order, i, changetype<PairRow>(valueAt(order, i)).a);
  sortEntries(order, count);
}

/** Replaces `text` by the next lines of the result, and says how many they are. */
export function writePairs(text: Buffer, csv: bool, distances: bool, lines: bool): u32 {
  const first = next;
  for (text.size = 0; next < count && text.size < ENOUGH_TEXT; next++) {
    touchRowsAhead(order, next, count);
    const pair = changetype<PairRow>(valueAt(order, next));
    const a = labelOf(pair.a);
    const to = text.reserve(2 * (a.size + pair.size + LONGEST_NUMBER));
    text.endAt(put(csv ? writeRow(to, pair, a, distances, lines) : writeLine(to, pair, a, distances, lines), LINE_FEED));
  }
  return next - first;
}

@inline function writeLine(to: usize, pair: PairRow, a: LabelRow, distances: bool, lines: bool): usize {
  const b = pair.labelOfB;
  to = copyShort(put(to, OPEN), a.id, a.idLength);
  to = put(copyShort(put(to, COMMA), b.id, b.idLength), CLOSE);
  to = distances ? put(put(writeNumber(put(to, COLON), pair.distance), COMMA), SPACE) : put(to, TAB);
  to = writeNumber(to, pair.similarity);
  if (!lines) return to;
  to = copyShort(put(to, TAB), a.line, a.lineLength);
  return copyShort(put(to, TAB), b.line, b.lineLength);
}

function writeRow(to: usize, pair: PairRow, a: LabelRow, distances: bool, lines: bool): usize {
  const b = pair.labelOfB;
  to = writeCell(put(writeCell(to, a.id, a.idLength), COMMA), b.id, b.idLength);
  if (distances) to = writeNumber(put(to, COMMA), pair.distance);
  to = writeNumber(put(to, COMMA), pair.similarity);
  if (!lines) return to;
  to = writeCell(put(to, COMMA), a.line, a.lineLength);
  return writeCell(put(to, COMMA), b.line, b.lineLength);
}

/** A CSV cell, quoted if need be, and with an apostrophe before what a spreadsheet would run as a formula. */
function writeCell(to: usize, text: usize, length: u32): usize {
  const end = text + length;
  let quoted = false;
  for (let at = text; at < end && !quoted; at++) quoted = byteAt(at) == COMMA || byteAt(at) == QUOTE;
  if (quoted) to = put(to, QUOTE);
  if (looksLikeFormula(text, end)) to = put(to, APOSTROPHE);
  for (let at = text; at < end; at++) to = put(byteAt(at) == QUOTE ? put(to, QUOTE) : to, byteAt(at));
  return quoted ? put(to, QUOTE) : to;
}

function looksLikeFormula(text: usize, end: usize): bool {
  while (text < end && byteAt(text) == SPACE) text++;
  if (text == end) return false;
  const first = byteAt(text);
  if (first == PLUS || first == MINUS) return skipDigits(text + 1, end) != end;
  const fullWidth = first == 0xef && byteAt(text + 1) == 0xbc ? byteAt(text + 2) - 0x60 : 0;
  if (fullWidth == EQUALS || fullWidth == PLUS || fullWidth == MINUS || fullWidth == AT) return true;
  return first == EQUALS || first == AT || first == TAB || first == CARRIAGE_RETURN;
}
