// What the readers of all forms of table give: the chosen cells of some rows.
import { type InputError } from '../errors.ts';
import { report, type Reporting } from '../text/text-chunk.ts';

/** The chosen cells of some rows of one file. It is valid until the next batch is read. */
export interface CellBatch {
  /** The file's name, for messages. */
  readonly file: string;
  readonly rows: number;
  /** Valid UTF-8 in NFC. */
  readonly bytes: Buffer;
  /** The start and end in `bytes` of each cell, row after row. Quotes and padding are not included. */
  readonly bounds: Int32Array;
  /** Whether `1,5` in a cell means one and a half. */
  readonly decimalComma: boolean;
  /** Whether a malformed row comes next, which is in no batch. Such a batch may have no rows. */
  readonly precedesBadRow: boolean;
  cell(row: number, column: number): string;
  /** The whole row, on one line. */
  line(row: number): string;
  /** The line on which the row begins; in Parquet, the row's number. Slow at first, so it is meant for messages. */
  lineNumber(row: number): number;
  /** Throws an error that names the row's line or, when bad lines are skipped, counts it and returns. */
  reject(row: number, cause: string): void;
  /** Counts a row that the caller leaves out. `why` completes a notice such as "Left out 3 rows …". */
  leaveOut(row: number, why: string): void;
  /** Counts cells that the caller takes as empty. `which` completes a notice such as "Took 3 cells … as empty". */
  countEmptied(cells: number, which: string): void;
}

export interface CellReporting extends Reporting {
  onEmptied?(cells: number, which: string): void;
}

/** The part of a batch that is the same for every form. */
export abstract class ReportingBatch {
  precedesBadRow = false;

  constructor(
    readonly file: string,
    private readonly reporting: CellReporting,
  ) {}

  protected abstract errorAt(row: number, cause: string): InputError;

  reject(row: number, cause: string): void {
    report(this.errorAt(row, cause), this.reporting);
  }

  leaveOut(row: number, why: string): void {
    this.reporting.onLeftOut?.(why, () => this.errorAt(row, `a row ${why}`));
  }

  countEmptied(cells: number, which: string): void {
    this.reporting.onEmptied?.(cells, which);
  }
}
