// Reads columns of numbers from any table into blocks.
import { BadLine, type RDD, type Task } from 'kindling';
import type { Column, RowBatch, Table } from 'kindling/tables';
import { fieldsOf, orderCorners, parseFigure, RECTANGLE } from '../figures.ts';
import { RowBuffer, type Rows, showRows } from '../rows.ts';
import { isMissing, WITH_NO_PLACE } from './read-figures.ts';

/** What a row prints as: nothing, its whole line, or its number in the table and its value. */
export type Label = 'none' | 'line' | 'number';

interface RowLayout {
  width: number;
  label: Label;
  /** The index in a batch's cells of a column of WKT rectangles. */
  wkt?: number;
  /** The same for the column in which a row of totals would say so. */
  heading?: number;
}

const TOTALS = /^(?:grand |sub[- ]?)?(?:totals?|sum|summe|gesamt)\W*$/i;
const LONGEST_TOTALS = 14;
const INITIALS = Array.from('gst', (letter) => letter.charCodeAt(0));

/** `source` is the columns of the numbers, or one column of rectangles in WKT. */
export async function rowsOfTable(table: Table, source: Column[] | Column, label: Label): Promise<RDD<Rows>> {
  const [numbers, cells]: Column[][] = Array.isArray(source) ? [source, []] : [[], [source]];
  const layout: RowLayout = cells.length > 0 ? { width: RECTANGLE, label, wkt: 0 } : { width: numbers.length, label };
  const [first] = table.columns;
  if (table.format === 'csv' && first !== undefined && ![source].flat().some(({ name }) => name === first)) {
    layout.heading = cells.push(table.at(0)) - 1;
  }
  if (label === 'number') cells.push(table.rowNumber());
  const batches = await table.batches({ numbers, cells, wholeRows: label === 'line' });
  return batches.mapPartitions((some, task) => packBatches(some, layout, task)).showAs(showRows);
}

export function* packBatches(batches: Iterable<RowBatch>, layout: RowLayout, task: Task): Iterable<Rows> {
  const { width, label, wkt, heading } = layout;
  const buffer = new RowBuffer(width);
  let looksForTotals = heading !== undefined;
  for (const batch of batches) {
    if (looksForTotals) looksForTotals = !tellOfTotals(batch, heading!, task);
    const { numbers } = batch;
    for (let row = 0; row < batch.rows; row++) {
      if (wkt === undefined) buffer.add(numbers, row * width);
      else if (!addRectangle(buffer, batch, row, wkt)) continue;
      if (label === 'line') buffer.label(Buffer.from(batch.line(row)));
      if (label === 'number') buffer.label(Buffer.from(`${batch.cell(row, batch.width - 1)}\t${numbers[row]}`));
    }
    const block = buffer.take();
    if (width === RECTANGLE)
      for (let row = 0; row < block.rows; row++) orderCorners(block.columns.numbers, row * width);
    if (block.rows > 0) yield block;
  }
}

function addRectangle(buffer: RowBuffer, batch: RowBatch, row: number, column: number): boolean {
  const cell = batch.cell(row, column);
  try {
    const isKnown = cell !== '' && !isMissing(cell);
    if (isKnown) buffer.add(parseFigure(fieldsOf(cell), RECTANGLE));
    else batch.leaveOut(row, WITH_NO_PLACE);
    return isKnown;
  } catch (error) {
    if (!(error instanceof BadLine)) throw error;
    batch.reject(row, error.message);
    return false;
  }
}

/** Such a row still counts, since Total can be a name too. It returns whether there was one. */
function tellOfTotals(batch: RowBatch, column: number, task: Task): boolean {
  const { bytes, bounds, width } = batch;
  for (let row = 0; row < batch.rows; row++) {
    const at = 2 * (row * width + column);
    // Nearly all cells are passed over by their length or first letter, with no string made.
    const initial = bytes[bounds[at]] | 0x20;
    if (bounds[at + 1] - bounds[at] > LONGEST_TOTALS || !INITIALS.includes(initial)) continue;
    if (!TOTALS.test(batch.cell(row, column))) continue;
    task.notice(`${batch.file}, line ${batch.lineNumber(row)} looks like a row of totals, but counts as a record.`);
    return true;
  }
  return false;
}
