// Reads lines of points or rectangles into blocks. A kernel reads the plain lines, and leaves all others to this.
import { BadLine, InputError, type TextChunk } from 'kindling';
import { isOnGlobe } from '../../options.ts';
import { fieldsOf, type Figure, isFigureHeader, parseFigure, POINT, RECTANGLE } from '../figures.ts';
import { RowBuffer, type Rows } from '../rows.ts';
import { orderByAxes } from './axes.ts';
import { PlainLines } from './plain-lines.ts';

const LINE_FEED = 10;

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
  if (figure === RECTANGLE && names.some((name) => /^(?:w|h|width|height)$/i.test(name))) {
    throw new InputError(
      `A rectangle is two corners, x1,y1,x2,y2, but a header gives a width or height: ${names.join()}`,
    );
  }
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
  const onGlobe = figure === POINT && layout.onGlobe === true;

  const readAnyLine = (chunk: TextChunk, start: number, order: readonly number[]): void => {
    const line = chunk.lineAt(start);
    const fields = fieldsOf(line);
    if (fields.length === 0) return;
    if (hasMissingValue(fields, figure)) return chunk.leaveOut(start, WITH_NO_PLACE);
    try {
      const numbers = parseFigure(fields, figure, line.includes('(') ? undefined : order); // WKT is always x, y.
      if (onGlobe && !isOnGlobe(numbers[0], numbers[1])) throw new BadLine(OFF_THE_GLOBE);
      buffer.add(numbers);
      if (labelled) buffer.label(Buffer.from(fields.join()));
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      chunk.reject(start, error.message);
    }
  };

  for (const chunk of chunks) {
    // Every chunk sees the top of its own file, so the files of one folder may each have their own order.
    let order = layout.order ?? [0, 1, 2, 3].slice(0, figure);
    let start = chunk.skipHeader((line) => {
      if (!isFigureHeader(line)) return false;
      order = orderInHeader(line, figure) ?? order;
      return true;
    });
    const plain = new PlainLines(chunk.bytes, order, onGlobe);
    while (start < chunk.bytes.length) {
      const end = plain.readInto(buffer, start, labelled);
      if (end === start) readAnyLine(chunk, start, order);
      start = end > start ? end : chunk.bytes.indexOf(LINE_FEED, start) + 1;
    }
    if (buffer.count > 0) yield buffer.take();
  }
}
