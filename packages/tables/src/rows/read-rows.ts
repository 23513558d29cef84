// From cells to rows: numbers are parsed, missing values are counted, and rows get their numbers.
import type { CellBatch } from 'kindling';
import type { Column } from '../columns/roles.ts';
import { NumberReader } from './number-reader.ts';
import { RowBatch } from './row-batch.ts';

/** What a task needs to know to make rows. Plain data. */
export interface RowPlan {
  /** The columns of the batches of cells. */
  columns: readonly string[];
  cells: readonly Column[];
  numbers: readonly Column[];
  isDelimited: boolean;
  /** For each partition. Empty unless rows are numbered. */
  rowsBefore: readonly number[];
}

const [QUOTE, LETTER_N] = [34, 78];

export function* readRows(batches: Iterable<CellBatch>, plan: RowPlan, partition: number): Generator<RowBatch> {
  const { columns } = plan;
  const reader = new NumberReader(plan.numbers, columns);
  const perRow = plan.numbers.length;
  const chosen = Int32Array.from(plan.cells, ({ name, kind }) => (kind === 'rowNumber' ? -1 : columns.indexOf(name)));
  const isOnlyText = (name: string): boolean => plan.cells.every((cell) => cell.name !== name || cell.kind === 'text');
  const texts = plan.isDelimited ? plan.cells.map(({ name }) => name).filter(isOnlyText) : [];
  let firstRowNumber = (plan.rowsBefore[partition] ?? 0) + 1;

  for (const cells of batches) {
    for (const name of texts) emptyMissingText(cells, columns, name);
    const rows = new Int32Array(cells.rows);
    const numbers = new Float64Array(cells.rows * perRow);
    let [handedOn, kept] = [0, 0];
    const take = (): RowBatch => {
      const source = { cells, width: columns.length, chosen, rows: rows.subarray(handedOn, kept), firstRowNumber };
      return new RowBatch(source, numbers.subarray(handedOn * perRow, (handedOn = kept) * perRow));
    };
    for (let row = 0; row < cells.rows; row++) {
      const unusual = reader.readPlain(cells, row, cells.rows, numbers, kept * perRow);
      kept = countUp(rows, kept, row, unusual);
      if ((row = unusual) === cells.rows) break;
      const lack = reader.readAny(cells, row, firstRowNumber + row, numbers, kept * perRow);
      if (lack === undefined) rows[kept++] = row;
      else if ('missing' in lack) cells.leaveOut(row, lack.missing);
      else {
        // The rows above are handed on first, since the job may find an earlier fault in them.
        if (kept > handedOn) yield take();
        cells.reject(row, lack.fault);
      }
    }
    if (kept > handedOn) yield take();
    firstRowNumber += rowsMet(cells);
  }
}

/** Writes the numbers `from..to` at `at`, and returns where they end. */
function countUp(into: Int32Array, at: number, from: number, to: number): number {
  while (from < to) into[at++] = from++;
  return at;
}

/** In quotes, `NA` is text: that is how R and SQL tell it from a missing value. */
function emptyMissingText(cells: CellBatch, columns: readonly string[], name: string): void {
  const { bytes, bounds } = cells;
  const end = 2 * cells.rows * columns.length;
  let emptied = 0;
  for (let at = 2 * columns.indexOf(name); at < end; at += 2 * columns.length) {
    const from = bounds[at];
    if (bounds[at + 1] - from > 4 || bytes[from] !== LETTER_N || bytes[from - 1] === QUOTE) continue;
    if (!['NA', 'NULL'].includes(bytes.toString('latin1', from, bounds[at + 1]))) continue;
    bounds[at + 1] = from;
    emptied++;
  }
  if (emptied > 0) cells.countEmptied(emptied, `of ${name} with NA or NULL`);
}

const rowsMet = ({ rows, precedesBadRow }: CellBatch): number => rows + Number(precedesBadRow);

export function countRows(batches: Iterable<CellBatch>): [number] {
  let count = 0;
  for (const batch of batches) count += rowsMet(batch);
  return [count];
}

export function* showLines(batch: CellBatch | RowBatch): Iterable<string> {
  for (let row = 0; row < batch.rows; row++) yield batch.line(row);
}
