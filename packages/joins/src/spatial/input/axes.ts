// Which axis a column's name speaks of.
import type { Axis } from '../shape.ts';

const NAMES_OF_AXES = [/^(?:x|lon|lng|long|longitude|easting)$/, /^(?:y|lat|latitude|northing)$/];
const EDGES: Record<string, Axis> = { west: 0, east: 0, left: 0, right: 0, south: 1, north: 1, bottom: 1, top: 1 };
const BOUND = /^(?:min|max|lo|hi|low|high|ll|ur|sw|ne|[012])$/;

/** `minLat`, `MIN_LAT` and `minlat` all give `min` and `lat`. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/(?<=[a-z])(?=[A-Z])|(?=\d)/g, ' ').toLowerCase();
  return spaced.replace(/min|max/g, ' $& ').match(/\p{L}+|\d+/gu) ?? [];
}

function axisOf(name: string): Axis | undefined {
  const words = wordsOf(name);
  const axis = NAMES_OF_AXES.findIndex((names) => words.some((word) => names.test(word)));
  if (axis >= 0) return axis as Axis;
  const edge = words.find((word) => Object.hasOwn(EDGES, word));
  return edge === undefined ? undefined : EDGES[edge];
}

/** Whether it is a name such as `xmin`, `lat2` or `west`. */
export function isBound(name: string): boolean {
  return wordsOf(name).some((word) => BOUND.test(word) || Object.hasOwn(EDGES, word));
}

/**
 * The indexes of the names that speak of an axis, in the order x, y or x1, y1, x2, y2. It is undefined unless exactly
 * `count` do, half of them of each axis.
 */
export function orderByAxes(names: readonly string[], count: number): number[] | undefined {
  const [xs, ys] = [0, 1].map((axis) => [...names.keys()].filter((i) => axisOf(names[i]) === axis));
  return xs.length * 2 === count && ys.length * 2 === count ? xs.flatMap((x, i) => [x, ys[i]]) : undefined;
}

/** The same for a file whose columns are y,x or y1,x1,y2,x2. */
export const orderWithYFirst = (count: number): number[] => [1, 0, 3, 2].slice(0, count);
