import { isAscii } from 'node:buffer';
import { formatRow } from '../cells.ts';
import { type InputError, lineError } from '../errors.ts';
import { type CellBatch, type CellReporting, ReportingBatch } from '../table/cell-batch.ts';
import { countLineEnds, lineFrom } from '../text/line-ends.ts';
import { readChunks } from '../text/read-chunks.ts';
import { report } from '../text/text-chunk.ts';
import type { CsvSplit } from './plan-csv.ts';
import { RowScanner } from './row-scanner.ts';

export interface CsvReadOptions extends CellReporting {
  /** About how much text makes a batch. Default 128 kB. */
  chunkBytes?: number;
}

const QUOTE = 34;
const BATCH_CELLS = 2 ** 15;

/** The chosen cells of a split. Empty rows are passed over; ragged rows and broken quotes are rejected. */
export function* readCells(split: CsvSplit, options: CsvReadOptions = {}): Generator<CellBatch> {
  const batch = new CsvCells(split, options);
  let linesToSkip = split.headLines;
  /** The start of a row whose quoted cell goes on in the next chunk. */
  let unfinished = Buffer.alloc(0);

  function* batchesOf(isLast: boolean): Generator<CellBatch> {
    const scanner = new RowScanner(batch.text, split, isLast);
    linesToSkip = scanner.skipLines(linesToSkip);
    for (let hasMore = true; hasMore;) {
      hasMore = batch.fill(scanner);
      if (batch.rows > 0 || batch.precedesBadRow) yield batch;
      if (batch.precedesBadRow) report(batch.errorAtByte(scanner.start, faultOf(scanner, split)!), options);
    }
    unfinished = Buffer.from(batch.text.subarray(scanner.position));
  }

  for (const chunk of readChunks(split, { chunkBytes: 2 ** 17, ...options, keepLineEnds: true })) {
    const carried = unfinished;
    batch.load(carried, chunk.bytes, () => chunk.lineNumberAt(0) - countLineEnds(carried));
    yield* batchesOf(false);
  }
  if (unfinished.length === 0) return;
  const firstLine = batch.lineNumberAtByte(batch.text.length - unfinished.length);
  batch.load(unfinished, Buffer.alloc(0), () => firstLine);
  yield* batchesOf(true);
}

/** Empty cells beyond the last column do no harm. */
function faultOf({ fault, count, used }: RowScanner, { width, hasHeader, doubt }: CsvSplit): string | undefined {
  if (fault !== undefined || used === 0 || (count >= width && used <= width)) return fault;
  const cells = `${count} ${count === 1 ? 'cell' : 'cells'}`;
  return `the row has ${cells}, but the ${hasHeader ? 'header' : 'table'} has ${width}${doubt ? `. ${doubt}` : ''}`;
}

/** One object serves for all the batches of a split. Its `bytes` are the text, and then the cells that held `""`. */
class CsvCells extends ReportingBatch implements CellBatch {
  rows = 0;
  text = Buffer.alloc(0);
  readonly bounds: Int32Array;
  readonly decimalComma: boolean;
  private buffer = Buffer.alloc(0);
  private size = 0;
  private readonly rowStarts: Int32Array;
  private readonly chosen: Int32Array;
  private firstLine = (): number => 1;
  /** Questions about lines come mostly in order, so counting goes on from the last answer. */
  private counted?: { position: number; line: number };
  /** The text as a string, if it is ASCII: slicing that is several times as fast as decoding each cell. */
  private ascii?: string | false;

  constructor(
    private readonly split: CsvSplit,
    reporting: CellReporting,
  ) {
    super(split.file.name, reporting);
    this.decimalComma = split.delimiter === ';';
    this.chosen = Int32Array.from(split.fields, ([, cell]) => cell);
    this.rowStarts = new Int32Array(Math.ceil(BATCH_CELLS / Math.max(4, this.chosen.length)));
    this.bounds = new Int32Array(2 * this.rowStarts.length * this.chosen.length);
  }

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.size);
  }

  load(carried: Buffer, lines: Uint8Array, firstLine: () => number): void {
    this.size = 0;
    this.reserve(carried.length + lines.length);
    this.buffer.set(carried);
    this.buffer.set(lines, carried.length);
    this.text = this.buffer.subarray(0, carried.length + lines.length);
    this.firstLine = firstLine;
    this.counted = this.ascii = undefined;
  }

  /** Takes rows up to a bad one, or until it is full. Returns whether the scanner may have more. */
  fill(scanner: RowScanner): boolean {
    const { bounds, chosen, rowStarts, split } = this;
    const found = scanner.bounds;
    this.size = this.text.length;
    this.precedesBadRow = false;
    this.rows = 0;
    for (let at = 0; this.rows < rowStarts.length;) {
      if (!scanner.next()) return false;
      const isUsual = scanner.count === split.width && scanner.fault === undefined;
      if (!isUsual && faultOf(scanner, split) !== undefined) return (this.precedesBadRow = true);
      if (scanner.used === 0) continue;
      rowStarts[this.rows++] = scanner.start;
      for (let column = 0; column < chosen.length; column++, at += 2) {
        bounds[at] = found[2 * chosen[column]];
        bounds[at + 1] = found[2 * chosen[column] + 1];
        if (bounds[at] < 0) this.undoubleQuotes(at);
      }
    }
    return true;
  }

  cell(row: number, column: number): string {
    const at = 2 * (row * this.chosen.length + column);
    const from = this.bounds[at];
    const to = this.bounds[at + 1];
    const ascii = (this.ascii ??= isAscii(this.text) && this.text.toString('latin1'));
    return ascii !== false && to <= ascii.length ? ascii.slice(from, to) : this.buffer.toString('utf8', from, to);
  }

  line(row: number): string {
    const scanner = new RowScanner(this.text, this.split, true);
    scanner.position = this.rowStarts[row];
    scanner.next();
    const cells = scanner.cells().map((cell) => cell.replace(/[\r\n]+/g, ' '));
    return formatRow(cells, this.split.delimiter);
  }

  lineNumber(row: number): number {
    return this.lineNumberAtByte(this.rowStarts[row]);
  }

  lineNumberAtByte(position: number): number {
    const known =
      this.counted && this.counted.position <= position ? this.counted : { position: 0, line: this.firstLine() };
    this.counted = { position, line: known.line + countLineEnds(this.text, known.position, position) };
    return this.counted.line;
  }

  errorAtByte(start: number, cause: string): InputError {
    return lineError(this.file, this.lineNumberAtByte(start), lineFrom(this.text, start), cause);
  }

  protected errorAt(row: number, cause: string): InputError {
    return this.errorAtByte(this.rowStarts[row], cause);
  }

  private undoubleQuotes(at: number): void {
    const { bounds, text } = this;
    const end = bounds[at + 1];
    let from = ~bounds[at];
    this.reserve(end - from);
    const { buffer } = this;
    let to = (bounds[at] = this.size);
    while (from < end) from += (buffer[to++] = text[from]) === QUOTE ? 2 : 1;
    this.size = bounds[at + 1] = to;
  }

  private reserve(more: number): void {
    if (this.size + more <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.ceil(1.5 * (this.size + more)));
    this.buffer.copy(larger, 0, 0, this.size);
    this.buffer = larger;
  }
}
