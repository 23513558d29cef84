// Reads the join's own lines. A line that is at all unusual is left to the caller, who has the whole grammar and the
// error messages, and who hands its fields back through `addFields`.
import { Buffer, copyShort } from '../../../kernels/buffer';
import { byteAt, CLOSE, COMMA, HASH, LINE_FEED, mayBeginSpace, OPEN, QUOTE, SEMICOLON, skipBlanks, SPACE, TAB } from '../../../kernels/characters';
import { numberEnd, readNumber } from '../../../kernels/read-number';
import { addFoldedRecord, addLabel, addRecord, beginBatch, endBatch, LONGEST_USUAL_ID, roomToFold, tokens } from './add-record';
import { foldText, Tokens } from './fold-text';
import { termsEnd } from './read-terms';

/** Reads `id#(x,y)#terms` lines from an offset, and gives the offset at which it stopped. */
export function readPlacedLines(text: Buffer, from: usize, keepLines: bool, largestX: f64, largestY: f64): usize {
  let line = text.start + from;
  beginBatch();
  for (let end: usize = 0; line < text.end; line = end + 1) {
    const id = skipBlanks(line);
    const idLength = lengthOfId(id, HASH);
    if (idLength - 1 >= LONGEST_USUAL_ID) break;
    let at = after(HASH, id + idLength);
    if (!at || !(at = after(OPEN, at))) break;
    const x = readNumber(skipBlanks(at));
    if (!(abs(x) <= largestX) || !(at = after(COMMA, numberEnd))) break;
    const y = readNumber(skipBlanks(at));
    if (!(abs(y) <= largestY) || !(at = after(CLOSE, numberEnd)) || !(at = after(HASH, at))) break;
    if (!(end = addRestOfLine(x, y, at))) break;
    labelLine(id, idLength, line, keepLines ? <u32>(end - line) : 0);
  }
  endBatch();
  return line - text.start;
}

/** The same for `id terms` lines. */
export function readPlainLines(text: Buffer, from: usize, keepLines: bool): usize {
  let line = text.start + from;
  beginBatch();
  for (let end: usize = 0; line < text.end; line = end + 1) {
    const id = skipBlanks(line);
    const idLength = lengthOfId(id, SPACE);
    const next = byteAt(id + idLength);
    if (idLength - 1 >= LONGEST_USUAL_ID || (next != SPACE && next != TAB && next != LINE_FEED)) break;
    if (looksLikeCells(id, id + idLength) || !(end = addRestOfLine(0, 0, id + idLength))) break;
    labelLine(id, idLength, line, keepLines ? <u32>(end - line) : 0);
  }
  endBatch();
  return line - text.start;
}

/** Adds the record whose text is the rest of the line. Gives the line's end, or 0 if the text is unusual. */
@inline function addRestOfLine(x: f64, y: f64, text: usize): usize {
  if (tokens == Tokens.Spaces) {
    addRecord(x, y, text);
    return termsEnd;
  }
  const length = <u32>(endOfLine(text) - text);
  const foldedEnd = foldText(roomToFold(length + 1), text, length, tokens);
  if (!foldedEnd) return 0;
  addFoldedRecord(x, y, foldedEnd);
  return text + length;
}

@inline function labelLine(id: usize, idLength: u32, line: usize, lineLength: u32): void {
  const to = addLabel(id, idLength, lineLength);
  if (lineLength) copyShort(to, line, lineLength);
}

function endOfLine(at: usize): usize {
  let found: u32;
  while (!(found = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(<i8>LINE_FEED))))) at += 16;
  return at + ctz(found);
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
