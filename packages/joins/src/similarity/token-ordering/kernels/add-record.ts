// What all readers share: each record becomes a RecordRow, whose terms are numbers in the dictionary, and a LabelRow.
import { Buffer, copyShort } from '../../../kernels/buffer';
import { byteAt, LINE_FEED, put } from '../../../kernels/characters';
import { LabelRow, RecordRow } from '../../../kernels/rows';
import { Tokens } from './fold-text';
import { noteId, openIdOrder } from './id-order';
import { batchIsFull, cutTerms, extendRecord, openTerms, settleBatch, termsEnd } from './read-terms';

export const LONGEST_USUAL_ID: u32 = 256;

export let tokens = Tokens.Spaces;
let records: Buffer = changetype<Buffer>(0);
let labels: Buffer = changetype<Buffer>(0);
/** Texts after `foldText`. The terms that wait in the batch point into it. */
let folded: Buffer = changetype<Buffer>(0);
let count: u32 = 0;
let termless: u32 = 0;
/** Where in `records` the batch begins whose terms are still to be looked up. */
let batchStart: usize = 0;

export function openReader(recordRows: Buffer, labelRows: Buffer, tokensOfText: Tokens): void {
  records = recordRows;
  labels = labelRows;
  tokens = tokensOfText;
  folded = new Buffer(16 * 1024);
  openIdOrder();
  openTerms();
  count = termless = 0;
}

export function recordsRead(): u32 {
  return count;
}

export function recordsWithoutTerms(): u32 {
  return termless;
}

/** A reader calls this before its first record, and `endBatch` after its last. */
export function beginBatch(): void {
  batchStart = records.size;
  folded.size = 0;
}

export function endBatch(): void {
  settleBatch(records, batchStart);
  beginBatch();
}

/** Where to fold the next record's texts, which have this many bytes with the spaces between them. */
export function roomToFold(bytes: usize): usize {
  if (folded.size + bytes >= folded.capacity) endBatch();
  return folded.reserve(bytes + 1);
}

/** Adds the record whose texts have been folded, up to `end`. */
export function addFoldedRecord(x: f64, y: f64, end: usize): void {
  const terms = folded.end;
  folded.endAt(put(end, LINE_FEED));
  addRecord(x, y, terms);
}

/** Adds the record whose terms, or words for trigrams, run up to the next line feed. */
export function addRecord(x: f64, y: f64, terms: usize): void {
  const length = cutTerms(terms, tokens == Tokens.Trigrams);
  const size = <u32>offsetof<RecordRow>() + length * 4;
  const row = changetype<RecordRow>(records.append(size));
  row.size = size;
  row.rid = count++;
  row.x = x;
  row.y = y;
  if (byteAt(termsEnd) != LINE_FEED) return finishLongRecord();
  termless += u32(length == 0);
  if (batchIsFull()) endBatch();
}

function finishLongRecord(): void {
  const offset = settleBatch(records, batchStart);
  while (byteAt(termsEnd) != LINE_FEED) {
    cutTerms(termsEnd, tokens == Tokens.Trigrams);
    extendRecord(records, offset);
  }
  termless += u32(changetype<RecordRow>(records.start + offset).length == 0);
  beginBatch();
}

/** Adds a label with room for a line of this length, and gives the address at which the line goes. */
export function addLabel(id: usize, idLength: u32, lineLength: u32): usize {
  const size = <u32>offsetof<LabelRow>() + idLength + lineLength;
  const label = changetype<LabelRow>(labels.append(size));
  label.size = size;
  label.idLength = <u16>idLength;
  noteId(id, idLength);
  return copyShort(label.id, id, idLength);
}

/**
 * Adds records that TypeScript has parsed. For each, `text` has a line with its id and a line with its terms, and
 * `numbers` has its Numbers. False if `text` has more lines than that.
 */
export function addFields(text: Buffer, numbers: Buffer, lines: Buffer): bool {
  beginBatch();
  let id = text.start;
  for (let at = numbers.start, line = lines.start; at < numbers.end; at += offsetof<Numbers>()) {
    const record = changetype<Numbers>(at);
    const lineLength = <u32>record.lineLength;
    let idEnd = id;
    while (byteAt(idEnd) != LINE_FEED) idEnd++;
    addRecord(record.x, record.y, idEnd + 1);
    copyShort(addLabel(id, <u32>(idEnd - id), lineLength), line, lineLength);
    id = termsEnd + 1;
    line += lineLength;
  }
  endBatch();
  return id == text.end;
}

@unmanaged
class Numbers {
  x: f64;
  y: f64;
  lineLength: f64;
}
