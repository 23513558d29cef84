// Points and rectangles in well-known text (WKT), as databases and GIS programs write them.
const WKT = /^(?:SRID=\d+;\s*)?([A-Z]{3,}(?:2D)?)\s*(?:ZM?|M)?\s*\(([-+.\de\s,()]*)\)$/i;

export const isWkt = (text: string): boolean => WKT.test(text.trim());

/** The numbers, as typed, of a POINT, a BOX or a POLYGON that is an upright rectangle. Undefined for any other text. */
export function fieldsOfWkt(text: string): string[] | undefined {
  const [, type = '', body = ''] = WKT.exec(text.trim()) ?? [];
  const ring = /^polygon$/i.test(type) ? (/^\s*\((.*)\)\s*$/s.exec(body)?.[1] ?? '') : body;
  const corners = ring.split(',').map((corner) => corner.trim().split(/\s+/).slice(0, 2));
  if (/[()]/.test(ring) || corners.some((corner) => corner.length < 2)) return undefined;
  if (/^point$/i.test(type) && corners.length === 1) return corners[0];
  if (/^box/i.test(type) && corners.length === 2) return corners.flat();
  return /^polygon$/i.test(type) && isRectangle(corners) ? [...corners[0], ...corners[2]] : undefined;
}

/** Whether four sides, by turns level and upright, lead back to the start. */
function isRectangle(corners: string[][]): boolean {
  const isSame = (a: number, b: number, axis: number): boolean => Number(corners[a][axis]) === Number(corners[b][axis]);
  const sidesFrom = (axis: number): boolean => [0, 1, 2, 3].every((side) => isSame(side, side + 1, (axis + side) % 2));
  return corners.length === 5 && isSame(0, 4, 0) && isSame(0, 4, 1) && (sidesFrom(0) || sidesFrom(1));
}
