import { RankedPoints } from './ranked-points.ts';
import { rowIds, type Rows } from './rows.ts';
import type { Axis, Box, Shapes } from './shape.ts';

/** A pivot is the median of this many points. */
const PIVOT_SAMPLES = 9;

/** The least box around the points from `from` up to `to`, which are stored as x, y, x, y, … */
export function boxAround(xy: Float64Array, from = 0, to = xy.length / 2): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 2 * from; at < 2 * to; at += 2) {
    if (xy[at] < box[0]) box[0] = xy[at];
    if (xy[at] > box[2]) box[2] = xy[at];
    if (xy[at + 1] < box[1]) box[1] = xy[at + 1];
    if (xy[at + 1] > box[3]) box[3] = xy[at + 1];
  }
  return box;
}

export function boxAroundBoth(a: Box, b: Box): Box {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** A block's points in an order that can change, so that the points of a region stand together. */
export class PointSet {
  readonly xy: Float64Array;
  /** The row of the point at each position. */
  readonly ids: Int32Array;
  private readonly samples = new Float64Array(PIVOT_SAMPLES);
  /** The same in every run, so that the pairs come in the same order each time they are listed. */
  private random = 1;
  private ranks?: RankedPoints;

  constructor(readonly block: Rows) {
    this.xy = block.columns.numbers.slice();
    this.ids = rowIds(block.rows);
  }

  /** Sorted when first asked for. */
  get ranked(): RankedPoints {
    return (this.ranks ??= new RankedPoints(this.xy));
  }

  /** Moves the points that are below `cut`, or with `inclusive` at it too, to the front. Returns where they end. */
  splitAt(from: number, to: number, axis: Axis, cut: number, inclusive = false): number {
    const { xy, ids } = this;
    let middle = from;
    // Every point is swapped, needed or not: that costs less than a branch that is guessed wrong half the time.
    for (let i = from; i < to; i++) {
      const x = xy[2 * i];
      const y = xy[2 * i + 1];
      const id = ids[i];
      xy[2 * i] = xy[2 * middle];
      xy[2 * i + 1] = xy[2 * middle + 1];
      ids[i] = ids[middle];
      xy[2 * middle] = x;
      xy[2 * middle + 1] = y;
      ids[middle] = id;
      const coordinate = axis === 0 ? x : y;
      middle += inclusive ? +(coordinate <= cut) : +(coordinate < cut);
    }
    return middle;
  }

  /** Splits near the median. Neither half is empty, provided that the box has some extent on this axis. */
  halve(from: number, to: number, axis: Axis, box: Box): number {
    const { samples } = this;
    for (let i = 0; i < PIVOT_SAMPLES; i++) {
      this.random = (Math.imul(this.random, 1103515245) + 12345) & 0x3fffffff;
      samples[i] = this.xy[2 * (from + Math.floor((this.random / 2 ** 30) * (to - from))) + axis];
    }
    const pivot = samples.sort()[PIVOT_SAMPLES >> 1];
    return this.splitAt(from, to, axis, pivot, pivot === box[axis]);
  }

  /** Tests each of these shapes against each point of the stretch. */
  countHeld(from: number, to: number, shapes: Shapes, shapeIds: Int32Array): number {
    const { xy } = this;
    let pairs = 0;
    for (let i = 0; i < shapeIds.length; i++) {
      const shape = shapeIds[i];
      let held = 0;
      for (let at = 2 * from; at < 2 * to; at += 2) held += shapes.holds(shape, xy[at], xy[at + 1]);
      pairs += held;
    }
    return pairs;
  }

  /** Writes the rows of the stretch's points that the shape holds to `rows`, and returns how many there are. */
  listHeld(from: number, to: number, shapes: Shapes, shape: number, rows: Int32Array): number {
    const { xy, ids } = this;
    let held = 0;
    for (let i = from; i < to; i++) {
      rows[held] = ids[i];
      held += shapes.holds(shape, xy[2 * i], xy[2 * i + 1]);
    }
    return held;
  }
}
