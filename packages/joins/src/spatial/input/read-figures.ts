// Reads lines of points or rectangles into blocks. A plain line goes from bytes to numbers with no string between.
import { BadLine, type TextChunk } from 'kindling';
import { isOnGlobe } from '../../options.ts';
import { fieldsOf, type Figure, isFigureHeader, orderCorners, parseFigure, POINT, RECTANGLE } from '../figures.ts';
import { RowBuffer, type Rows } from '../rows.ts';
import { isWkt } from '../wkt.ts';
import { orderByAxes } from './axes.ts';

const [LINE_FEED, COMMA, MINUS, DOT, ZERO] = Array.from('\n,-.0', (character) => character.charCodeAt(0));

/** Up to here, the digits as a whole number and the power of ten are both exact, so their quotient is rounded once. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** How to understand a line's numbers. */
export interface LineLayout {
  /** The field of each number, in a file with no header that names the axes. The default is x, y. */
  order?: readonly number[];
  /** Whether a point must be a longitude and a latitude. */
  onGlobe?: boolean;
}

export const OFF_THE_GLOBE = 'with --km, expected a longitude from -360 to 360 and a latitude from -90 to 90';

export const WITH_NO_PLACE = 'whose place is empty, NA or NULL';

export const isMissing = (field: string): boolean => /^(?:NA|NULL|\\N)$/i.test(field);

export function hasMissingValue(fields: string[], figure?: Figure): boolean {
  const fits = figure ? fields.length === figure : fields.length === POINT || fields.length === RECTANGLE;
  return fits && fields.some(isMissing);
}

/** The field of each number, if this header names the axes. */
export function orderInHeader(line: string, figure: Figure): number[] | undefined {
  const names = fieldsOf(line.replace(/^\s*#/, ''));
  return names.length === figure ? orderByAxes(names, figure) : undefined;
}

/** A block for each chunk. With `labelled`, each row keeps its line, with commas between the fields and no padding. */
export function* readFigures(
  chunks: Iterable<TextChunk>,
  figure: Figure,
  labelled: boolean,
  layout: LineLayout = {},
): Iterable<Rows> {
  const buffer = new RowBuffer(figure);
  for (const chunk of chunks) {
    new ChunkReader(chunk, figure, labelled, layout, buffer).readLines();
    if (buffer.count > 0) yield buffer.take();
  }
}

class ChunkReader {
  private readonly bytes: Uint8Array;
  private readonly numbers: Float64Array;
  private readonly onGlobe: boolean;
  private order: readonly number[];
  /** The chunk with one character for each byte. It is made when a number has too many digits to read by hand. */
  private characters?: string;

  constructor(
    private readonly chunk: TextChunk,
    private readonly figure: Figure,
    private readonly labelled: boolean,
    { order = [0, 1, 2, 3], onGlobe = false }: LineLayout,
    private readonly buffer: RowBuffer,
  ) {
    this.bytes = chunk.bytes;
    this.numbers = new Float64Array(figure);
    this.order = order;
    this.onGlobe = onGlobe && figure === POINT;
  }

  readLines(): void {
    let start = this.chunk.skipHeader((line) => this.readHeader(line));
    const slots = Int32Array.from(this.numbers, (_, field) => this.order.indexOf(field));
    while (start < this.bytes.length) start = this.readPlainLine(start, slots) || this.readAnyLine(start);
  }

  /** Every chunk sees the top of its own file, so the files of one folder may each have their own order. */
  private readHeader(line: string): boolean {
    if (!isFigureHeader(line)) return false;
    this.order = orderInHeader(line, this.figure) ?? this.order;
    return true;
  }

  /** Returns where the next line starts, or 0 unless this one is just the numbers and the commas between them. */
  private readPlainLine(start: number, slots: Int32Array): number {
    const { bytes, figure, numbers } = this;
    let at = start;
    for (let field = 0; field < figure; field++) {
      at = this.readPlainNumber(at, slots[field]);
      if (at === 0 || bytes[at++] !== (field < figure - 1 ? COMMA : LINE_FEED)) return 0;
    }
    if (figure === RECTANGLE) orderCorners(numbers);
    if (this.onGlobe && !isOnGlobe(numbers[0], numbers[1])) return 0;
    this.buffer.add(numbers);
    if (this.labelled) this.buffer.label(bytes, start, at - 1);
    return at;
  }

  /** Reads a number such as -12.5 into its slot. Returns where it ends, or 0 if there is none. */
  private readPlainNumber(start: number, slot: number): number {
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
    this.numbers[slot] = first > start ? -size : size;
    return digits > 0 && size < Infinity ? at : 0;
  }

  private longNumber(from: number, to: number): number {
    const { buffer, byteOffset, length } = this.bytes;
    this.characters ??= Buffer.from(buffer, byteOffset, length).toString('latin1');
    return parseFloat(this.characters.slice(from, to));
  }

  private readAnyLine(start: number): number {
    const line = this.chunk.lineAt(start);
    const fields = fieldsOf(line);
    try {
      if (hasMissingValue(fields, this.figure)) this.chunk.leaveOut(start, WITH_NO_PLACE);
      else if (fields.length > 0) this.add(fields, isWkt(line.replaceAll('"', '')) ? undefined : this.order);
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      this.chunk.reject(start, error.message);
    }
    return this.bytes.indexOf(LINE_FEED, start) + 1;
  }

  private add(fields: string[], order?: readonly number[]): void {
    const numbers = parseFigure(fields, this.figure, order);
    if (this.onGlobe && !isOnGlobe(numbers[0], numbers[1])) throw new BadLine(OFF_THE_GLOBE);
    this.buffer.add(numbers);
    if (this.labelled) this.buffer.label(Buffer.from(fields.join()));
  }
}
