// The shapes that points are looked for in: rectangles, and discs around points.
import { RECTANGLE } from './figures.ts';
import type { RowColumns } from './rows.ts';

/** 0 is x, and 1 is y. */
export type Axis = 0 | 1;

/** The least x and y of some points, and then the greatest. */
export type Box = [minX: number, minY: number, maxX: number, maxY: number];

/** How a shape lies to a box: it holds none of the box's points, maybe some, or all. */
export const MISSES = 0;
export const CUTS = 1;
export const COVERS = 2;

/** A block of shapes, each known by its row number. */
export interface Shapes {
  /** 1 if the shape holds the point, on its boundary too, and else 0: a number, which is added up with no branch. */
  holds(shape: number, x: number, y: number): number;
  relationTo(shape: number, box: Box): number;
  /** Whether this axis has no bearing on which of the box's points the shape holds. */
  spans(shape: number, box: Box, axis: Axis): boolean;
}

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
}

export class Discs implements Shapes {
  constructor(
    private readonly centres: Float64Array,
    private readonly radius: number,
  ) {}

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

  /** The definition. */
  private reaches(dx: number, dy: number): boolean {
    return Math.sqrt(dx * dx + dy * dy) <= this.radius;
  }
}

/** Rows of rectangles as they are, or rows of points as discs of this radius. */
export function shapesOf({ width, numbers }: Pick<RowColumns, 'width' | 'numbers'>, radius: number): Shapes {
  return width === RECTANGLE ? new Rectangles(numbers) : new Discs(numbers, radius);
}

/** Reorders `ids`: first the shapes that cut the box, then those that cover it. Returns those two stretches. */
export function sift(shapes: Shapes, ids: Int32Array, box: Box): { cutting: Int32Array; covering: Int32Array } {
  let cutting = 0;
  let meeting = 0;
  for (let i = 0; i < ids.length; i++) {
    const shape = ids[i];
    const relation = shapes.relationTo(shape, box);
    if (relation === MISSES) continue;
    ids[i] = ids[meeting];
    ids[meeting] = shape;
    if (relation === CUTS) {
      ids[meeting] = ids[cutting];
      ids[cutting++] = shape;
    }
    meeting++;
  }
  return { cutting: ids.subarray(0, cutting), covering: ids.subarray(cutting, meeting) };
}
