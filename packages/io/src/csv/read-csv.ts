import type { CsvSplit } from './plan-csv.ts';
import { type CsvReadOptions, readCells } from './read-cells.ts';

export interface CsvBatch {
  rows: Record<string, string>[];
  /** Throws an error that names the row's line, or, when bad lines are skipped, reports it and returns. */
  reject(rowIndex: number, cause: string): void;
  /** The line on which the row begins. Slow at first, so it is meant for errors. */
  lineNumberOf(rowIndex: number): number;
}

/** The rows of a split as objects. A batch is valid until the next is read. */
export function* readCsv(split: CsvSplit, options: CsvReadOptions = {}): Generator<CsvBatch> {
  const names = split.fields.map(([name]) => name);
  // Rows are copies of one template, which gives them one shape, and makes `__proto__` a field like any other.
  const template = Object.fromEntries(names.map((name) => [name, '']));
  for (const cells of readCells(split, options)) {
    const rows: Record<string, string>[] = [];
    for (let index = 0; index < cells.rows; index++) {
      const row = { ...template };
      for (let field = 0; field < names.length; field++) row[names[field]] = cells.cell(index, field);
      rows.push(row);
    }
    if (rows.length === 0) continue;
    yield {
      rows,
      reject: (index, cause) => cells.reject(index, cause),
      lineNumberOf: (index) => cells.lineNumber(index),
    };
  }
}
