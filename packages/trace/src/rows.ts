// A record is shown as one row, unless it stands for many: a block, a table's cells, a chunk of text, or whatever `showAs` says.
import { types } from 'node:util';
import { Block, type CellBatch, type Show, TextChunk } from '@kindling/core';
import { map } from 'ix/iterable/operators/map';
import { range } from 'ix/iterable/range';
import { spell } from './spell.ts';

export type ManyRows = Block | CellBatch;

/** Each format has its own class of batch, in a bundle that is loaded only for that format. */
const isCellBatch = (record: unknown): boolean =>
  typeof record === 'object' && record !== null && !types.isProxy(record) && 'precedesBadRow' in record;

export const hasRows = (record: unknown): record is ManyRows => record instanceof Block || isCellBatch(record);
export const isBulk = (record: unknown): record is ManyRows | TextChunk =>
  hasRows(record) || record instanceof TextChunk;

/** Lazy, since only the first few rows of a large block are wanted. */
export function rowsOf(record: unknown, show?: Show): Iterable<string> {
  if (show) return shownRows(record, show);
  if (record instanceof TextChunk) return linesIn(record.bytes);
  if (!hasRows(record)) return [spell(record)];
  if (!(record instanceof Block)) return linesOfCells(record);
  return record.columns.text instanceof Uint8Array ? linesIn(record.columns.text) : rowsOfColumns(record);
}

/** None if the block is hidden, and otherwise its rows. Only a summary, which has none of its own, is counted out. */
export function countShown(block: ManyRows, show: Show): number {
  const rows = rowsOf(block, show);
  if (block.rows === 0) return Array.from(rows, () => 0).length;
  const [first] = rows;
  return first === undefined ? 0 : block.rows;
}

/** A mistake in how a record is shown must not fail the job. */
function* shownRows(record: unknown, show: Show): Iterable<string> {
  try {
    const rows = show(record as never);
    for (const row of typeof rows === 'string' ? [rows] : rows) yield typeof row === 'string' ? row : spell(row);
  } catch (error) {
    yield `showAs failed: ${error instanceof Error ? error.message : spell(error)}`;
  }
}

function* linesIn(bytes: Uint8Array): Iterable<string> {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let start = 0, end; (end = text.indexOf(10, start)) >= 0; start = end + 1)
    yield text.toString('utf8', start, end);
}

const linesOfCells = (cells: CellBatch): Iterable<string> =>
  map((row: number) => cells.line(row))(range(0, cells.rows));

function* rowsOfColumns({ rows, columns }: Block): Iterable<string> {
  const perRow = Object.entries(columns as Record<string, ArrayLike<unknown>>).filter(
    ([, column]) => ArrayBuffer.isView(column) && column.length === rows,
  );
  if (perRow.length === 0)
    return yield `a block of ${rows} ${rows === 1 ? 'row' : 'rows'}, with ${Object.keys(columns).join(', ')}`;
  for (let row = 0; row < rows; row++)
    yield spell(Object.fromEntries(perRow.map(([name, column]) => [name, column[row]])));
}
