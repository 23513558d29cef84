// Well-known text (WKT), in which databases and GIS programs write geometries.
import { parseDecimal } from 'kindling';

const GEOMETRY =
  /^\s*(?:SRID=\d+;\s*)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(?:Z?M?\s*\(|EMPTY)/i;
const POINT =
  /^\s*(?:SRID=\d+;\s*)?POINT\s*(?:(?:ZM?|M)\s*)?\(\s*([^\s()]+)\s+([^\s()]+)(?:\s+[-+.\deE]+){0,2}\s*\)\s*$/i;

export function isWkt(text: string): boolean {
  return GEOMETRY.test(text);
}

/**
 * The x and y of a WKT point, or `undefined` for any other text. A height is left out.
 *
 * @example
 * ```ts
 * const { parsePoint } = await import('kindling/tables');
 * parsePoint('POINT (-1.2 52.1)'); // => [-1.2, 52.1]
 * ```
 */
export function parsePoint(text: string): [x: number, y: number] | undefined {
  const match = POINT.exec(text);
  if (match === null) return undefined;
  const [x, y] = [parseDecimal(match[1]), parseDecimal(match[2])];
  return Number.isNaN(x + y) ? undefined : [x, y];
}
