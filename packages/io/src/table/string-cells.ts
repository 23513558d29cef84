import { type InputError, lineError } from '../errors.ts';
import { isBlank, report } from '../text/text-chunk.ts';
import { type CellBatch, type CellReporting, ReportingBatch } from './cell-batch.ts';

/** Some rows that a parser turns into strings, such as lines of JSON. */
export interface RowSource {
  file: string;
  count: number;
  /** Appends the row's chosen cells. Returns false for what is not a row, such as a comment. Throws `BadLine`. */
  addCells(index: number, cells: string[]): boolean;
  line(index: number): string;
  lineNumber(index: number): number;
  /** What `lineNumber` counts. Default: lines. */
  unit?: 'row';
}

/** The texts of some rows, not yet parsed. */
export interface RowTexts {
  file: string;
  texts: string[];
  lineNumber(index: number): number;
}

/** Texts as rows whose cells `addCells` finds. A blank one is not a row. */
export function textRows(
  { file, texts, lineNumber }: RowTexts,
  addCells: (text: string, cells: string[]) => boolean,
): RowSource {
  return {
    file,
    count: texts.length,
    addCells: (index, cells) => !isBlank(texts[index]) && addCells(texts[index], cells),
    line: (index) => texts[index].replace(/\s*\n\s*/g, ' '),
    lineNumber,
  };
}

/** The rows before a bad one are handed on first, so that whoever reads them can find an earlier fault. */
export function* stringBatches(source: RowSource, width: number, reporting: CellReporting): Generator<CellBatch> {
  let batch = new StringCells(source, width, reporting);
  for (let index = 0; index < source.count; index++) {
    const cause = batch.add(index);
    if (cause === undefined) continue;
    batch.precedesBadRow = true;
    yield batch;
    report(errorIn(source, index, cause), reporting);
    batch = new StringCells(source, width, reporting);
  }
  if (batch.rows > 0) yield batch;
}

function errorIn(source: RowSource, index: number, cause: string): InputError {
  return lineError(source.file, source.lineNumber(index), source.line(index), cause, source.unit);
}

/** Its bytes are made only if someone asks for them. */
class StringCells extends ReportingBatch implements CellBatch {
  readonly decimalComma = false;
  private readonly cells: string[] = [];
  private readonly indexes: number[] = [];
  private encoded?: { bytes: Buffer; bounds: Int32Array };

  constructor(
    private readonly source: RowSource,
    private readonly width: number,
    reporting: CellReporting,
  ) {
    super(source.file, reporting);
  }

  get rows(): number {
    return this.indexes.length;
  }

  get bytes(): Buffer {
    return (this.encoded ??= encode(this.cells)).bytes;
  }

  get bounds(): Int32Array {
    return (this.encoded ??= encode(this.cells)).bounds;
  }

  /** Returns what is wrong with the row, if it is bad. */
  add(index: number): string | undefined {
    try {
      if (this.source.addCells(index, this.cells)) this.indexes.push(index);
      return undefined;
    } catch (error) {
      // By name, because a parser that was sent to a worker may have brought its own copy of the class.
      if (!(error instanceof Error && error.name === 'BadLine')) throw error;
      this.cells.length = this.rows * this.width;
      return error.message;
    }
  }

  cell(row: number, column: number): string {
    return this.cells[row * this.width + column];
  }

  line(row: number): string {
    return this.source.line(this.indexes[row]);
  }

  lineNumber(row: number): number {
    return this.source.lineNumber(this.indexes[row]);
  }

  protected errorAt(row: number, cause: string): InputError {
    return errorIn(this.source, this.indexes[row], cause);
  }
}

function encode(cells: string[]): { bytes: Buffer; bounds: Int32Array } {
  const text = cells.join('');
  const bytes = Buffer.from(text);
  const isAscii = bytes.length === text.length;
  const bounds = new Int32Array(2 * cells.length);
  for (let cell = 0, at = 0; cell < cells.length; cell++) {
    bounds[2 * cell] = at;
    bounds[2 * cell + 1] = at += isAscii ? cells[cell].length : Buffer.byteLength(cells[cell]);
  }
  return { bytes, bounds };
}
