// Turns lines into a RecordRow and a LabelRow each. A line that is at all unusual is left to the caller, who has the
// whole grammar and the error messages, and who hands its fields back through `addFields`.
import { Buffer, compareBytes, copyShort } from '../../../kernels/buffer';
import { byteAt, CLOSE, COMMA, HASH, LINE_FEED, mayBeginSpace, OPEN, QUOTE, SEMICOLON, skipBlanks, SPACE, TAB } from '../../../kernels/characters';
import { roomForIdKey, writeIdKey } from './id-key';
import { numberEnd, readNumber } from '../../../kernels/read-number';
import { batchIsFull, cutTerms, openTerms, settleBatch, termsEnd } from './read-terms';
import { LabelRow, RecordRow } from '../../../kernels/rows';

const LONGEST_USUAL_ID: u32 = 256;

let records: Buffer = changetype<Buffer>(0);
let labels: Buffer = changetype<Buffer>(0);
let idKey: Buffer = changetype<Buffer>(0);
let previousIdKey: Buffer = changetype<Buffer>(0);
let keepLines = false;
let count: u32 = 0;
/** Where in `records` the batch begins whose terms are still to be looked up. */
let batchStart: usize = 0;
let ascending = true;

export function openReader(recordRows: Buffer, labelRows: Buffer, withLines: bool): void {
  records = recordRows;
  labels = labelRows;
  keepLines = withLines;
  idKey = new Buffer(64);
  previousIdKey = new Buffer(64);
  openTerms();
  count = 0;
  ascending = true;
}

export function recordsRead(): u32 {
  return count;
}

/** Whether each id so far came after the one before it. */
export function idsAscend(): bool {
  return ascending;
}

/** Reads `id#(x,y)#terms` lines from an offset, and gives the offset at which it stopped. */
export function readPlacedLines(text: Buffer, from: usize, largestX: f64, largestY: f64): usize {
  let line = text.start + from;
  batchStart = records.size;
  for (; line < text.end; line = termsEnd + 1) {
    const id = skipBlanks(line);
    const idLength = lengthOfId(id, HASH);
    if (idLength - 1 >= LONGEST_USUAL_ID) break;
    let at = after(HASH, id + idLength);
    if (!at || !(at = after(OPEN, at))) break;
    const x = readNumber(skipBlanks(at));
    if (!(abs(x) <= largestX) || !(at = after(COMMA, numberEnd))) break;
    const y = readNumber(skipBlanks(at));
    if (!(abs(y) <= largestY) || !(at = after(CLOSE, numberEnd)) || !(at = after(HASH, at))) break;
    addRecord(x, y, at);
    addLabel(id, idLength, line, <u32>(termsEnd - line));
  }
  settleBatch(records, batchStart);
  return line - text.start;
}

/** The same for `id terms` lines. */
export function readPlainLines(text: Buffer, from: usize): usize {
  let line = text.start + from;
  batchStart = records.size;
  for (; line < text.end; line = termsEnd + 1) {
    const id = skipBlanks(line);
    const idLength = lengthOfId(id, SPACE);
    const next = byteAt(id + idLength);
    if (idLength - 1 >= LONGEST_USUAL_ID || (next != SPACE && next != TAB && next != LINE_FEED)) break;
    if (looksLikeCells(id, id + idLength)) break;
    addRecord(0, 0, id + idLength);
    addLabel(id, idLength, line, <u32>(termsEnd - line));
  }
  settleBatch(records, batchStart);
  return line - text.start;
}

/** Adds one record from `fields`: its id, a line feed, its terms, a line feed, and its whole line. */
export function addFields(fields: Buffer, x: f64, y: f64): void {
  let idEnd = fields.start;
  while (byteAt(idEnd) != LINE_FEED) idEnd++;
  batchStart = records.size;
  addRecord(x, y, idEnd + 1);
  settleBatch(records, batchStart);
  addLabel(fields.start, <u32>(idEnd - fields.start), termsEnd + 1, <u32>(fields.end - termsEnd - 1));
}

/** The address after this mark, if only blanks stand before it, or else 0. */
@inline function after(mark: u32, at: usize): usize {
  if (byteAt(at) != mark) at = skipBlanks(at);
  return byteAt(at) == mark ? at + 1 : 0;
}

@inline function lengthOfId(id: usize, stop: u32): u32 {
  let at = id;
  while (byteAt(at) > SPACE && byteAt(at) != stop && !mayBeginSpace(byteAt(at))) at++;
  return <u32>(at - id);
}

@inline function looksLikeCells(at: usize, end: usize): bool {
  while (at < end && byteAt(at) != COMMA && byteAt(at) != SEMICOLON && byteAt(at) != QUOTE) at++;
  return at < end;
}

function addRecord(x: f64, y: f64, terms: usize): void {
  const size = <u32>offsetof<RecordRow>() + cutTerms(terms) * 4;
  const row = changetype<RecordRow>(records.append(size));
  row.size = size;
  row.rid = count++;
  row.x = x;
  row.y = y;
  if (!batchIsFull()) return;
  settleBatch(records, batchStart);
  batchStart = records.size;
}

function addLabel(id: usize, idLength: u32, line: usize, lineLength: u32): void {
  const size = <u32>offsetof<LabelRow>() + idLength + (keepLines ? lineLength : 0);
  const label = changetype<LabelRow>(labels.append(size));
  label.size = size;
  label.idLength = <u16>idLength;
  copyShort(label.id, id, idLength);
  if (keepLines) copyShort(label.line, line, lineLength);
  if (ascending) ascending = followsPrevious(id, idLength);
}

function followsPrevious(id: usize, length: u32): bool {
  const key = idKey;
  const previous = previousIdKey;
  key.size = 0;
  key.endAt(writeIdKey(key.reserve(roomForIdKey(length)), 0, id, length));
  idKey = previous;
  previousIdKey = key;
  return compareBytes(previous.start, <u32>previous.size, key.start, <u32>key.size) < 0;
}
