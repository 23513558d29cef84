import type { RowBatch } from './row-batch.ts';

/** One row of a table. Its methods work only while it is being parsed. */
export interface Row {
  /** The text of each column in the selection's `cells`. */
  readonly cells: string[];
  /** The value of each column in the selection's `numbers`. */
  readonly numbers: number[];
  /** The whole row, on one line. */
  line(): string;
  /** Where it stands. Asking is slow, so it is meant for messages. */
  place(): { file: string; lineNumber: number };
}

class BatchRow implements Row {
  readonly cells: string[];
  readonly numbers: number[] = [];

  constructor(
    private readonly batch: RowBatch,
    private readonly index: number,
  ) {
    const { width, numbers, rows } = batch;
    this.cells = new Array<string>(width);
    for (let column = 0; column < width; column++) this.cells[column] = batch.cell(index, column);
    const perRow = numbers.length / rows;
    for (let n = 0; n < perRow; n++) this.numbers.push(numbers[index * perRow + n]);
  }

  line(): string {
    return this.batch.line(this.index);
  }

  place(): { file: string; lineNumber: number } {
    return { file: this.batch.file, lineNumber: this.batch.lineNumber(this.index) };
  }
}

export function parseRows<T>(batch: RowBatch, parse: (row: Row) => T): T[] {
  const records: T[] = [];
  for (let index = 0; index < batch.rows; index++) {
    try {
      records.push(parse(new BatchRow(batch, index)));
    } catch (error) {
      // By name, because a parser that was sent to a worker may have brought its own copy of the class.
      if (!(error instanceof Error && error.name === 'BadLine')) throw error;
      batch.reject(index, error.message);
    }
  }
  return records;
}
