import type { CellBatch } from '../table/cell-batch.ts';
import { rowMaker } from '../table/row-maker.ts';
import type { CsvSplit } from './plan-csv.ts';
import { type CsvReadOptions, readCells } from './read-cells.ts';

export interface CsvBatch {
  rows: Record<string, string>[];
  /** Throws an error that names the row's line, or, when bad lines are skipped, reports it and returns. */
  reject(rowIndex: number, cause: string): void;
  /** The line on which the row begins. Slow at first, so it is meant for errors. */
  lineNumberOf(rowIndex: number): number;
}

const cellOf = (cells: CellBatch, row: number, column: number): string => cells.cell(row, column);

/** The rows of a split as objects. A batch is valid until the next is read. */
export function* readCsv(split: CsvSplit, options: CsvReadOptions = {}): Generator<CsvBatch> {
  const makeRow = rowMaker(
    split.fields.map(([name]) => name),
    cellOf,
  );
  for (const cells of readCells(split, options)) {
    const rows = new Array<Record<string, string>>(cells.rows);
    for (let index = 0; index < rows.length; index++) rows[index] = makeRow(cells, index) as Record<string, string>;
    if (rows.length === 0) continue;
    yield {
      rows,
      reject: (index, cause) => cells.reject(index, cause),
      lineNumberOf: (index) => cells.lineNumber(index),
    };
  }
}
