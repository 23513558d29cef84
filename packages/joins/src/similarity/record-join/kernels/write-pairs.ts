// Sorts one range of the result and formats it, straight into bytes.
import { Buffer, copyShort } from '../../../kernels/buffer';
import { byteAt, CLOSE, COLON, COMMA, LINE_FEED, OPEN, put, SPACE, TAB } from '../../../kernels/characters';
import { labelOf } from './labels';
import { ENTRY_BYTES, setEntry, setKey, sortEntries, touchRowsAhead, valueAt } from '../../../kernels/radix-sort';
import { countRows, LabelRow, PairRow, sizeOfRow } from '../../../kernels/rows';
import { LONGEST_NUMBER, writeNumber } from '../../../kernels/write-number';
import { writeCell } from './write-cell';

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
export function writePairs(text: Buffer, csv: bool, distances: bool, lines: bool, shown: u32): u32 {
  const first = next;
  for (text.size = 0; next < count && text.size < ENOUGH_TEXT; next++) {
    touchRowsAhead(order, next, count);
    const pair = changetype<PairRow>(valueAt(order, next));
    const a = labelOf(pair.a);
    const to = text.reserve(2 * (a.size + pair.size + LONGEST_NUMBER) + 8 * shown);
    text.endAt(put(csv ? writeRow(to, pair, a, distances, lines, shown) : writeLine(to, pair, a, distances, lines), LINE_FEED));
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

function writeRow(to: usize, pair: PairRow, a: LabelRow, distances: bool, lines: bool, shown: u32): usize {
  const b = pair.labelOfB;
  to = writeCell(put(writeCell(to, a.id, a.line), COMMA), b.id, b.line);
  if (distances) to = writeNumber(put(to, COMMA), pair.distance);
  to = writeNumber(put(to, COMMA), pair.similarity);
  for (let part: u32 = 1; part <= shown; part++) to = writePart(writePart(to, a, part), b, part);
  return lines ? writePart(writePart(to, a, 0), b, 0) : to;
}

/** Zero bytes cut a label's line into parts: the whole input line, and then each cell to show. A missing one is empty. */
function writePart(to: usize, label: LabelRow, part: u32): usize {
  const end = label.line + label.lineLength;
  let start = label.line;
  for (let i: u32 = 0; i < part; i++) start = min(endOfPart(start, end) + 1, end);
  return writeCell(put(to, COMMA), start, endOfPart(start, end), part > 0);
}

@inline function endOfPart(at: usize, end: usize): usize {
  while (at < end && byteAt(at) != 0) at++;
  return at;
}

/** Replaces `rows` by the next pairs, each followed by the label of its a, and says how many they are. */
export function copyPairs(rows: Buffer): u32 {
  const first = next;
  for (rows.size = 0; next < count && rows.size < ENOUGH_TEXT; next++) {
    const pair = changetype<PairRow>(valueAt(order, next));
    const a = labelOf(pair.a);
    copyShort(copyShort(rows.append(pair.size + a.size), changetype<usize>(pair), pair.size), changetype<usize>(a), a.size);
  }
  return next - first;
}
