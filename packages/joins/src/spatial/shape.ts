// What the kernels need to know of the shapes that points are looked for in.

/** 0 is x, and 1 is y. */
export type Axis = 0 | 1;

/** The least x and y of some points, and then the greatest. */
export type Box = [minX: number, minY: number, maxX: number, maxY: number];

/** How a shape lies to a box: it holds none of the box's points, maybe some, or all. */
export const MISSES = 0;
export const CUTS = 1;
export const COVERS = 2;

/**
 * Four values of x, for a shape and a box. Of the box's points, the shape holds none below the first or above the last,
 * and all that lie strictly between the second and the third.
 */
export type Chord = Float64Array;

/** A block of shapes, each known by its row number. */
export interface Shapes {
  /** 1 if the shape holds the point, on its boundary too, and else 0: a number, which is added up with no branch. */
  holds(shape: number, x: number, y: number): number;
  relationTo(shape: number, box: Box): number;
  /** Whether this axis has no bearing on which of the box's points the shape holds. */
  spans(shape: number, box: Box, axis: Axis): boolean;
  /** The shape holds no point whose y is less. */
  bottom(shape: number): number;
  /** The shape holds no point whose y is greater. */
  top(shape: number): number;
  findChord(shape: number, box: Box, chord: Chord): void;
}

const chord: Chord = new Float64Array(4);

/** Writes a box to `bounds` from `at` on, outside which the shape holds no point of `box`. */
export function boundsOf(shapes: Shapes, shape: number, box: Box, bounds: Float64Array, at = 0): void {
  shapes.findChord(shape, box, chord);
  bounds[at] = chord[0];
  bounds[at + 1] = shapes.bottom(shape);
  bounds[at + 2] = chord[3];
  bounds[at + 3] = shapes.top(shape);
}
