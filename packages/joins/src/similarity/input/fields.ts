// The grammar of the input, in full. The kernels read the usual lines faster, and leave all others to this.
import { BadLine, parseDecimal } from 'kindling';

/** A record as the join takes it in. */
export interface Fields {
  id: string;
  x: number;
  y: number;
  /** With white space between them, but no line feed. */
  terms: string;
  /** What `--records` writes for it. */
  line: string;
}

/** Where records lie: on a plane, on the globe (x is longitude, y latitude), or nowhere. */
export type Space = 'plane' | 'globe' | 'none';

const LONGEST_ID_BYTES = 4096;

/** The largest |x| and |y|. */
export function limitsOf(space: Space): [x: number, y: number] {
  return space === 'globe' ? [360, 90] : [Number.MAX_VALUE, Number.MAX_VALUE];
}

/**
 * Reads `id#(x,y)#term term …`, or with no space `id term term …`. Throws `BadLine`.
 *
 * @example
 * ```ts
 * parseRecord('7#(1, 2.5)#a b', 'plane').y; // => 2.5
 * ```
 */
export function parseRecord(line: string, space: Space): Fields {
  if (space === 'none') {
    const [, id, terms] = /^\s*(\S*)(.*)$/s.exec(line)!;
    // A row of a CSV file would otherwise pass, with its first word as part of its id.
    if (/[,;"]/.test(id))
      throw new BadLine('expected an id and then a tab or space, but found a comma, semicolon or quote');
    return { id: checkId(id), x: 0, y: 0, terms, line };
  }
  const [, id, place, terms] = /^([^#]*)#([^#]*)#(.*)$/s.exec(line) ?? [];
  if (place === undefined) throw new BadLine('expected id#(x,y)#terms, with two # signs');
  const [, x, y] = /^\(([^,]*),([^,]*)\)$/s.exec(place.trim()) ?? [];
  if (x === undefined) throw new BadLine('expected a place such as (1.5,2) between the two # signs');
  return { id: checkId(id), x: parseCoordinate(x, 'x', space), y: parseCoordinate(y, 'y', space), terms, line };
}

/** The id without the spaces around it. Throws `BadLine` if it is empty, too long, or cannot be written on one line. */
export function checkId(typed: string): string {
  const id = typed.trim();
  if (id === '') throw new BadLine('expected an id, but it is empty');
  // eslint-disable-next-line no-control-regex
  if (/[\0-\x1f]/.test(id)) throw new BadLine('expected an id with no tab, line break or control character in it');
  if (id.length * 3 > LONGEST_ID_BYTES && Buffer.byteLength(id) > LONGEST_ID_BYTES) {
    throw new BadLine(`the id is over the limit of ${LONGEST_ID_BYTES} bytes`);
  }
  return id;
}

export function parseCoordinate(text: string, axis: 'x' | 'y', space: Space, decimalComma = false): number {
  const value = parseDecimal(text, decimalComma);
  const limit = limitsOf(space)[axis === 'x' ? 0 : 1];
  if (Math.abs(value) <= limit) return value;
  const expected =
    space === 'globe' ? `a ${axis === 'x' ? 'longitude' : 'latitude'} from -${limit} to ${limit}` : 'a finite number';
  throw new BadLine(`expected ${expected} for ${axis}, but found ${JSON.stringify(text.trim().slice(0, 40))}`);
}

/**
 * Whether a line at the top of a file is a header or a title. One that might be a mistyped record is not.
 *
 * @example
 * ```ts
 * ['id#(x,y)#terms', 'Cafés, 2024', '1#(x,2)#a'].map((line) => isHeaderLine(line, 'plane')); // => [true, true, false]
 * ```
 */
export function isHeaderLine(line: string, space: Space): boolean {
  if (space === 'none') return /^\s*(#\s*)?(r|record_?|set_?)?id(\s|$)/i.test(line);
  return !/^\s*[+-]?\d|#[^#]*\d[^#]*#|\(\s*[+-]?[\d.]+\s*,/.test(line);
}
