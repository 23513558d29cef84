// The shapes that points are looked for in: rectangles, and discs around points.
import { Caps, kilometresBetween } from './caps.ts';
import { RECTANGLE } from './figures.ts';
import type { RowColumns } from './rows.ts';
import { type Axis, type Box, type Chord, COVERS, CUTS, MISSES, type Shapes } from './shape.ts';

/** A distance in the plane, or one in kilometres on the globe. */
export type Radius = number | { km: number };

const SAMPLED_RECTANGLES = 1024;

export class Rectangles implements Shapes {
  /** Each rectangle is four numbers, in the order of a `Box`. */
  constructor(private readonly corners: Float64Array) {}

  holds(shape: number, x: number, y: number): number {
    const { corners } = this;
    const at = 4 * shape;
    return +(corners[at] <= x) & +(corners[at + 1] <= y) & +(x <= corners[at + 2]) & +(y <= corners[at + 3]);
  }

  relationTo(shape: number, box: Box): number {
    const { corners } = this;
    const at = 4 * shape;
    if (corners[at] > box[2] || corners[at + 1] > box[3] || corners[at + 2] < box[0] || corners[at + 3] < box[1]) {
      return MISSES;
    }
    return this.spans(shape, box, 0) && this.spans(shape, box, 1) ? COVERS : CUTS;
  }

  spans(shape: number, box: Box, axis: Axis): boolean {
    return this.corners[4 * shape + axis] <= box[axis] && box[axis + 2] <= this.corners[4 * shape + axis + 2];
  }

  bottom(shape: number): number {
    return this.corners[4 * shape + 1];
  }

  top(shape: number): number {
    return this.corners[4 * shape + 3];
  }

  findChord(shape: number, box: Box, chord: Chord): void {
    chord[0] = chord[1] = this.corners[4 * shape];
    chord[2] = chord[3] = this.corners[4 * shape + 2];
    if (!this.spans(shape, box, 1)) chord[1] = Infinity;
  }

  /** About how much of the box's width and of its height these rectangles cross, added up. */
  lengthIn(ids: Int32Array, box: Box): number {
    const { corners } = this;
    const stride = Math.ceil(ids.length / SAMPLED_RECTANGLES);
    let length = 0;
    for (let i = 0; i < ids.length; i += stride) {
      const at = 4 * ids[i];
      const width = Math.min(corners[at + 2], box[2]) - Math.max(corners[at], box[0]);
      const height = Math.min(corners[at + 3], box[3]) - Math.max(corners[at + 1], box[1]);
      if (width >= 0 && height >= 0) length += width + height;
    }
    return length * stride;
  }
}

const lengthOf = (dx: number, dy: number): number => Math.sqrt(dx * dx + dy * dy);

/** Half the chord of a circle at `offset` from its centre. */
const halfChord = (radius: number, offset: number): number =>
  offset < radius ? Math.sqrt((radius - offset) * (radius + offset)) : -Infinity;

class Discs implements Shapes {
  /** The radius, rounded up and down by more than rounding, underflow or overflow can move a distance. */
  private readonly outer: number;
  private readonly inner: number;

  constructor(
    private readonly centres: Float64Array,
    private readonly radius: number,
  ) {
    this.outer = Math.min(radius * (1 + 1e-9) + 1e-150, 1e155);
    this.inner = Math.min(radius * (1 - 1e-9) - 1e-150, 1e150);
  }

  holds(shape: number, x: number, y: number): number {
    return +this.reaches(x - this.centres[2 * shape], y - this.centres[2 * shape + 1]);
  }

  /**
   * Rounding never reverses an order. So, in doubles too, no point of the box is nearer than its nearest spot or
   * farther than its farthest corner, and these tests need no margin of safety.
   */
  relationTo(shape: number, box: Box): number {
    const x = this.centres[2 * shape];
    const y = this.centres[2 * shape + 1];
    const left = box[0] - x;
    const below = box[1] - y;
    const right = x - box[2];
    const above = y - box[3];
    if (!this.reaches(left > 0 ? left : right > 0 ? right : 0, below > 0 ? below : above > 0 ? above : 0))
      return MISSES;
    return this.reaches(left < right ? left : right, below < above ? below : above) ? COVERS : CUTS;
  }

  spans(): boolean {
    return false;
  }

  bottom(shape: number): number {
    return this.centres[2 * shape + 1] - this.outer;
  }

  top(shape: number): number {
    return this.centres[2 * shape + 1] + this.outer;
  }

  findChord(shape: number, box: Box, chord: Chord): void {
    const x = this.centres[2 * shape];
    const y = this.centres[2 * shape + 1];
    const below = box[1] - y;
    const above = y - box[3];
    const outer = halfChord(this.outer, below > 0 ? below : above > 0 ? above : 0);
    const inner = halfChord(this.inner, below < above ? -below : -above);
    chord[0] = x - outer;
    chord[1] = x - inner;
    chord[2] = x + inner;
    chord[3] = x + outer;
  }

  /** The definition. */
  private reaches(dx: number, dy: number): boolean {
    return lengthOf(dx, dy) <= this.radius;
  }
}

/** Rows of rectangles as they are, or rows of points as discs of this radius. */
export function shapesOf({ width, numbers }: Pick<RowColumns, 'width' | 'numbers'>, radius: Radius): Shapes {
  if (width === RECTANGLE) return new Rectangles(numbers);
  return typeof radius === 'number' ? new Discs(numbers, radius) : new Caps(numbers, radius.km);
}

export function distanceBetween(ax: number, ay: number, bx: number, by: number, km: boolean): number {
  return km ? kilometresBetween(ax, ay, bx, by) : lengthOf(ax - bx, ay - by);
}

/** Reorders `ids`: first the shapes that cut the box, then those that cover it. Returns those two stretches. */
export function sift(shapes: Shapes, ids: Int32Array, box: Box): { cutting: Int32Array; covering: Int32Array } {
  const { cutting, meeting } = moveToFront(shapes, ids, box);
  return { cutting: ids.subarray(0, cutting), covering: ids.subarray(cutting, meeting) };
}

/** Nothing follows the loop: V8 compiles a long loop while it runs, and throws that away at code that has yet to run. */
function moveToFront(shapes: Shapes, ids: Int32Array, box: Box): { cutting: number; meeting: number } {
  const counts = { cutting: 0, meeting: 0 };
  for (let i = 0; i < ids.length; i++) {
    const shape = ids[i];
    const relation = shapes.relationTo(shape, box);
    if (relation === MISSES) continue;
    const meeting = counts.meeting++;
    ids[i] = ids[meeting];
    ids[meeting] = shape;
    if (relation === CUTS) {
      ids[meeting] = ids[counts.cutting];
      ids[counts.cutting++] = shape;
    }
  }
  return counts;
}
