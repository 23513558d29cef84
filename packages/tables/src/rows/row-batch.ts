import { Block, type CellBatch } from 'kindling';

/** Where the rows of a batch are in the cells that were read. */
export interface RowSource {
  cells: CellBatch;
  /** The columns in `cells`. */
  width: number;
  /** The index in `cells` of each chosen column, or -1 for the row number. */
  chosen: Int32Array;
  /** The index in `cells` of each row. */
  rows: Int32Array;
  /** The number of the first row of `cells`. */
  firstRowNumber: number;
}

/** Some rows of a table. It is valid until the next batch is read, and cannot be cached or shuffled. */
export class RowBatch extends Block<{ numbers: Float64Array }> {
  private laidOut?: { bytes: Buffer; bounds: Int32Array };

  /** @internal */
  constructor(
    private readonly source: RowSource,
    numbers: Float64Array,
  ) {
    super(source.rows.length, { numbers });
  }

  /** The file's name, for messages. */
  get file(): string {
    return this.source.cells.file;
  }

  /** The chosen numbers, row after row. All are finite. */
  get numbers(): Float64Array {
    return this.columns.numbers;
  }

  /** Valid UTF-8 in NFC, in which the chosen cells lie. */
  get bytes(): Buffer {
    return (this.laidOut ??= this.layOut()).bytes;
  }

  /** The start and end in `bytes` of each chosen cell, row after row. Quotes and padding are not included. */
  get bounds(): Int32Array {
    return (this.laidOut ??= this.layOut()).bounds;
  }

  /** How many cells each row has. */
  get width(): number {
    return this.source.chosen.length;
  }

  cell(row: number, column: number): string {
    const { cells, chosen, rows, firstRowNumber } = this.source;
    return chosen[column] < 0 ? String(firstRowNumber + rows[row]) : cells.cell(rows[row], chosen[column]);
  }

  /** The whole row, on one line. */
  line(row: number): string {
    return this.source.cells.line(this.source.rows[row]);
  }

  /** The line on which the row begins; in Parquet, the row's number. Slow at first, so it is meant for messages. */
  lineNumber(row: number): number {
    return this.source.cells.lineNumber(this.source.rows[row]);
  }

  /** Throws an error that names the row's line or, when bad lines are skipped, counts it and returns. */
  reject(row: number, cause: string): void {
    this.source.cells.reject(this.source.rows[row], cause);
  }

  /** Counts a row that the caller leaves out. `why` completes a notice such as "Left out 3 rows …". */
  leaveOut(row: number, why: string): void {
    this.source.cells.leaveOut(this.source.rows[row], why);
  }

  private layOut(): { bytes: Buffer; bounds: Int32Array } {
    const { cells, width, chosen, rows, firstRowNumber } = this.source;
    const all = cells.bounds;
    const bounds = new Int32Array(2 * rows.length * chosen.length);
    // Row numbers are written after the text.
    let digits = '';
    const textLength = cells.bytes.length;
    for (let row = 0, at = 0; row < rows.length; row++) {
      for (let column = 0; column < chosen.length; column++) {
        if (chosen[column] < 0) {
          bounds[at++] = textLength + digits.length;
          bounds[at++] = textLength + (digits += firstRowNumber + rows[row]).length;
        } else {
          const cell = 2 * (rows[row] * width + chosen[column]);
          bounds[at++] = all[cell];
          bounds[at++] = all[cell + 1];
        }
      }
    }
    return { bytes: digits === '' ? cells.bytes : Buffer.concat([cells.bytes, Buffer.from(digits)]), bounds };
  }
}
