// Reads lines of points or rectangles into blocks. A plain line goes from bytes to numbers with no string between.
import { BadLine, type TextChunk } from 'kindling';
import { fieldsOf, type Figure, isFigureHeader, orderCorners, parseFigure, RECTANGLE } from './figures.ts';
import { RowBuffer, type Rows } from './rows.ts';

const [LINE_FEED, COMMA, MINUS, DOT, ZERO] = Array.from('\n,-.0', (character) => character.charCodeAt(0));

/** Up to here, the digits as a whole number and the power of ten are both exact, so their quotient is rounded once. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** A block for each chunk. With `labelled`, each row keeps its line, with commas between the fields and no padding. */
export function* readFigures(chunks: Iterable<TextChunk>, figure: Figure, labelled: boolean): Iterable<Rows> {
  const buffer = new RowBuffer(figure);
  for (const chunk of chunks) {
    new ChunkReader(chunk, figure, labelled, buffer).readLines();
    if (buffer.count > 0) yield buffer.take();
  }
}

class ChunkReader {
  private readonly bytes: Uint8Array;
  private readonly numbers: Float64Array;
  /** The chunk with one character for each byte. It is made when a number has too many digits to read by hand. */
  private characters?: string;

  constructor(
    private readonly chunk: TextChunk,
    private readonly figure: Figure,
    private readonly labelled: boolean,
    private readonly buffer: RowBuffer,
  ) {
    this.bytes = chunk.bytes;
    this.numbers = new Float64Array(figure);
  }

  readLines(): void {
    for (let start = this.chunk.skipHeader(isFigureHeader); start < this.bytes.length;) {
      start = this.readPlainLine(start) || this.readAnyLine(start);
    }
  }

  /** Returns where the next line starts, or 0 unless this one is just the numbers and the commas between them. */
  private readPlainLine(start: number): number {
    const { bytes, figure, numbers } = this;
    let at = start;
    for (let field = 0; field < figure; field++) {
      at = this.readPlainNumber(at, field);
      if (at === 0 || bytes[at++] !== (field < figure - 1 ? COMMA : LINE_FEED)) return 0;
    }
    if (figure === RECTANGLE) orderCorners(numbers);
    this.buffer.add(numbers);
    if (this.labelled) this.buffer.label(bytes, start, at - 1);
    return at;
  }

  /** Reads a number such as -12.5 into its field. Returns where it ends, or 0 if there is none. */
  private readPlainNumber(start: number, field: number): number {
    const { bytes } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let whole = 0;
    let dot = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
      else if (digit === DOT - ZERO && dot < 0) dot = at;
      else break;
    }
    const digits = at - first - (dot < 0 ? 0 : 1);
    const size = digits > EXACT_DIGITS ? this.longNumber(first, at) : whole / POWERS_OF_TEN[dot < 0 ? 0 : at - dot - 1];
    this.numbers[field] = first > start ? -size : size;
    return digits > 0 && size < Infinity ? at : 0;
  }

  private longNumber(from: number, to: number): number {
    const { buffer, byteOffset, length } = this.bytes;
    this.characters ??= Buffer.from(buffer, byteOffset, length).toString('latin1');
    return parseFloat(this.characters.slice(from, to));
  }

  private readAnyLine(start: number): number {
    const fields = fieldsOf(this.chunk.lineAt(start));
    try {
      if (fields.length > 0) {
        this.buffer.add(parseFigure(fields, this.figure));
        if (this.labelled) this.buffer.label(Buffer.from(fields.join()));
      }
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      this.chunk.reject(start, error.message);
    }
    return this.bytes.indexOf(LINE_FEED, start) + 1;
  }
}
