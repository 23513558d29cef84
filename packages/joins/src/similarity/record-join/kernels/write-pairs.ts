// Formats one range of the result, straight into bytes.
import { Buffer, copyShort } from '../../../kernels/buffer';
import { byteAt, CLOSE, COLON, COMMA, LINE_FEED, OPEN, put, SPACE, TAB } from '../../../kernels/characters';
import { labelOf, labelOfB } from './labels';
import { LabelRow, PAIR_BYTES, PairRow } from '../../../kernels/rows';
import { LONGEST_NUMBER, writeNumber } from '../../../kernels/write-number';
import { hasNextPair, nextPair } from './sort-pairs';
import { writeCell } from './write-cell';

const ENOUGH_TEXT: usize = 256 * 1024;

/** Replaces `text` by the next lines of the result, and says how many they are. */
export function writePairs(text: Buffer, csv: bool, distances: bool, lines: bool, shown: u32): u32 {
  let count: u32 = 0;
  for (text.size = 0; hasNextPair() && text.size < ENOUGH_TEXT; count++) {
    const pair = nextPair();
    const a = labelOf(pair.a);
    const b = labelOfB(pair);
    const to = text.reserve(2 * (a.size + b.size + LONGEST_NUMBER) + 8 * (shown + 4));
    text.endAt(put(csv ? writeRow(to, pair, a, b, distances, lines, shown) : writeLine(to, pair, a, b, distances, lines), LINE_FEED));
  }
  return count;
}

@inline function writeLine(to: usize, pair: PairRow, a: LabelRow, b: LabelRow, distances: bool, lines: bool): usize {
  to = copyShort(put(to, OPEN), a.id, a.idLength);
  to = put(copyShort(put(to, COMMA), b.id, b.idLength), CLOSE);
  to = distances ? put(put(writeNumber(put(to, COLON), pair.distance), COMMA), SPACE) : put(to, TAB);
  to = writeNumber(to, pair.similarity);
  if (!lines) return to;
  to = copyShort(put(to, TAB), a.line, a.lineLength);
  return copyShort(put(to, TAB), b.line, b.lineLength);
}

function writeRow(to: usize, pair: PairRow, a: LabelRow, b: LabelRow, distances: bool, lines: bool, shown: u32): usize {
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

/** Replaces `rows` by the next pairs, each followed by the labels of its a and its b, and says how many they are. */
export function copyPairs(rows: Buffer): u32 {
  let count: u32 = 0;
  for (rows.size = 0; hasNextPair() && rows.size < ENOUGH_TEXT; count++) {
    const pair = nextPair();
    const a = labelOf(pair.a);
    const b = labelOfB(pair);
    const to = copyShort(rows.append(PAIR_BYTES + a.size + b.size), changetype<usize>(pair), PAIR_BYTES);
    copyShort(copyShort(to, changetype<usize>(a), a.size), changetype<usize>(b), b.size);
  }
  return count;
}
