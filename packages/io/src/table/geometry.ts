// A GeoJSON geometry becomes well-known text (WKT) in a cell, so that a job meets one spelling in every form of table.
interface Geometry {
  type: string;
  coordinates?: unknown[];
  geometries?: unknown[];
}

const TYPES = /^(?:(?:Multi)?(?:Point|LineString|Polygon)|GeometryCollection)$/;

export function isGeometry(value: unknown): value is Geometry {
  const { type, coordinates, geometries } = (value ?? {}) as Partial<Geometry>;
  return typeof type === 'string' && Array.isArray(coordinates ?? geometries) && TYPES.test(type);
}

export function wktOf({ type, coordinates, geometries }: Geometry): string {
  const name = type.toUpperCase();
  if ((coordinates ?? geometries)!.length === 0) return `${name} EMPTY`;
  if (!coordinates) return `${name} (${geometries!.filter(isGeometry).map(wktOf).join(', ')})`;
  return type === 'Point' ? `${name} (${spell(coordinates)})` : `${name} ${spell(coordinates)}`;
}

/** A position is its numbers, and a list of anything else is in brackets. */
function spell(part: unknown): string {
  if (!Array.isArray(part)) return String(part);
  return Array.isArray(part[0]) ? `(${part.map(spell).join(', ')})` : part.map(String).join(' ');
}
