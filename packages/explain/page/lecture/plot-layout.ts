// Where the parts of a plot go. The picture is a square of SIDE units, with y downwards.
import type { PlotFigure } from '../../src/model/run.ts';

export const SIDE = 460;
const MOST_LINES = 40;
const LABEL = { characters: 14, characterWidth: 13, height: 22, gap: 6 };

export interface Spot {
  label: string;
  x: number;
  y: number;
}

/** The square of the plane that is shown. */
export interface Frame {
  left: number;
  bottom: number;
  span: number;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function frameFor({ points, radius = 0 }: PlotFigure): Frame {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const spread = Math.max(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys));
  // Room for the circle around any point, unless it is so large that the points would merge.
  const margin = Math.max(spread / 8, Math.min(radius * 1.08, 2 * spread || Infinity));
  const span = spread + 2 * margin || 1;
  const start = (all: number[]): number => (Math.min(...all) + Math.max(...all) - span) / 2;
  return { left: start(xs), bottom: start(ys), span };
}

/** Each n for which n × step is in the range, or none if they are too many to draw. */
export function multiplesIn(from: number, span: number, step: number): number[] {
  const first = Math.ceil(from / step);
  const count = Math.floor((from + span) / step) - first + 1;
  return count <= MOST_LINES ? Array.from({ length: count }, (_, index) => first + index) : [];
}

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/** The centre of each spot's label: on the first side of the spot where it covers no label, spot or line. */
export function placeLabels(spots: Spot[], lines: Spot[][]): Spot[] {
  const alongLines = lines.flatMap(([a, b]) =>
    [0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9].map((part) => ({ x: a.x + part * (b.x - a.x), y: a.y + part * (b.y - a.y) })),
  );
  const taken: Box[] = [...spots, ...alongLines].map(({ x, y }) => ({ x, y, width: 8, height: 8 }));
  return spots.map(({ label, x, y }) => {
    const { characters, characterWidth, height, gap } = LABEL;
    const short = label.length > characters ? `${label.slice(0, characters - 1)}…` : label;
    const width = short.length * characterWidth;
    const places = [-1, 1, -2, 2, -3, 3].flatMap((line) =>
      [1, -1].map((side) => ({
        x: x + side * (width / 2 + gap),
        y: y + line * height - Math.sign(line) * gap,
        width,
        height,
      })),
    );
    const isFree = (place: Box): boolean =>
      Math.abs(place.x - SIDE / 2) < (SIDE - width) / 2 && !taken.some((other) => overlap(place, other));
    const place = places.find(isFree) ?? places[0];
    taken.push(place);
    return { label: short, x: place.x, y: place.y };
  });
}
