// What stage 1 reads, and the slow, complete way from it to a record's fields. The kernels take the usual cases.
import { BadLine, type TextChunk } from 'kindling';
import type { RowBatch } from 'kindling/tables';
import { checkId, type Fields, isHeaderLine, parseRecord, type Space } from './fields.ts';
import { type PackedRecords, unpackFields } from './packed-records.ts';
import { termsOf, type Tokens } from './tokens.ts';

/** Lines, rows of a table, or records that a job has parsed itself. */
export type Raw = TextChunk | RowBatch | Fields | PackedRecords;

export interface ReadSettings {
  space: Space;
  /** Whether whole lines are kept beside the ids. */
  keepLines: boolean;
  /** How the text of a line or a row becomes terms. The default is `spaces`. */
  tokens?: Tokens;
  /** A row's cells are its id, this many texts, and this many to show in the result. */
  cells?: { texts: number; shown: number };
}

export const isRecord = (raw: Raw): raw is Fields => 'id' in raw;
export const isRowBatch = (raw: Raw): raw is RowBatch => 'numbers' in raw;
export const isChunk = (raw: Raw): raw is TextChunk => 'startsFile' in raw;

/** Throws `BadLine`. */
export function fieldsOfLine(line: string, { space, tokens = 'spaces' }: ReadSettings): Fields {
  const fields = parseRecord(line, space);
  fields.terms = termsOf([fields.terms], tokens);
  return fields;
}

/** Throws `BadLine`. A zero byte stands before each cell to show, after the line if that is kept. */
export function fieldsOfRow(batch: RowBatch, row: number, settings: ReadSettings): Fields {
  const { space, keepLines, tokens = 'spaces' } = settings;
  const { texts, shown } = settings.cells!;
  const cells = (first: number, length: number): string[] =>
    Array.from({ length }, (_, i) => batch.cell(row, first + i));
  const kept = [keepLines ? batch.line(row) : '', ...cells(1 + texts, shown)];
  return {
    id: checkId(batch.cell(row, 0)),
    x: space === 'none' ? 0 : batch.numbers[2 * row],
    y: space === 'none' ? 0 : batch.numbers[2 * row + 1],
    terms: termsOf(cells(1, texts), tokens),
    line: kept.map((text) => text.replaceAll('\0', ' ')).join('\0'),
  };
}

/** A second look at a chunk whose bad lines have been dealt with: its records, and the offset of each. */
export function* recordsIn(chunk: TextChunk, space: Space): Generator<{ fields: Fields; offset: number }> {
  const { bytes } = chunk;
  const start = chunk.skipHeader((line) => isHeaderLine(line, space));
  for (let offset = start; offset < bytes.length; offset = bytes.indexOf(0x0a, offset) + 1) {
    const fields = unlessBad(() => parseRecord(chunk.lineAt(offset), space));
    if (fields) yield { fields, offset };
  }
}

/** A second look at anything that was read, for the views. */
export function* fieldsIn(raw: Raw, settings: ReadSettings): Generator<Omit<Fields, 'line'>> {
  if (isRecord(raw)) {
    yield raw;
  } else if (isRowBatch(raw)) {
    for (let row = 0; row < raw.rows; row++) {
      const fields = unlessBad(() => fieldsOfRow(raw, row, settings));
      if (fields) yield fields;
    }
  } else if (isChunk(raw)) {
    for (const { fields } of recordsIn(raw, settings.space)) yield fieldsOfLine(fields.line, settings);
  } else {
    yield* unpackFields(raw);
  }
}

/** Gives nothing in place of `BadLine`, whose message goes to `reject`. */
export function unlessBad(parse: () => Fields, reject?: (cause: string) => void): Fields | undefined {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof BadLine)) throw error;
    reject?.(error.message);
  }
}
