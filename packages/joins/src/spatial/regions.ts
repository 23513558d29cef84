// Joins a batch of points with a batch of shapes, by halving the points as a k-d tree would. A shape follows a half
// only while it cuts the half's box. Once it covers the box, all those points are settled at once, so a shape costs
// as much as its boundary, and not its area. Where the points are spread evenly, strips take over from the halving.
import type { Patch } from './listing.ts';
import { boxAround, type PointSet } from './point-set.ts';
import { rowIds, type Rows } from './rows.ts';
import type { Axis, Box, Shapes } from './shape.ts';
import { type Radius, Rectangles, shapesOf, sift } from './shapes.ts';
import { Strips } from './strips.ts';

/** With so few of either, testing each against each is cheaper than another split. */
const FEW_POINTS = 32;
const FEW_SHAPES = 4;
/** With a long rectangle for every so many points, it pays to sort the points and count by rank. */
const POINTS_PER_RECTANGLE = 16;
/** Rectangles are long if, on average, their width and height add up to this many gaps between points. */
const LONG_RECTANGLE = 32;

/** A stretch of the points, and the shapes that have yet to be joined with it. */
interface Region {
  from: number;
  to: number;
  ids: Int32Array;
}

/** Shapes that hold all the points of a stretch, and shapes that have to be tested against each. */
interface Finding {
  from: number;
  to: number;
  covering: Int32Array;
  toTest: Int32Array;
  /** Says which of the points each shape has to be tested against. */
  strips?: Strips;
}

const NONE = new Int32Array(0);

function* findings(points: PointSet, shapes: Shapes, shapeCount: number): Iterable<Finding> {
  // Depth first, so that a region may reorder its stretches of the points and of the shapes in place.
  const regions: Region[] = [{ from: 0, to: points.ids.length, ids: rowIds(shapeCount) }];
  for (let region; (region = regions.pop());) {
    const { from, to, ids } = region;
    const box = boxAround(points.xy, from, to);
    const { cutting, covering } = sift(shapes, ids, box);
    const isSmall = to - from <= FEW_POINTS || cutting.length <= FEW_SHAPES;
    const strips =
      isSmall || areLong(shapes, cutting, box, to - from) ? undefined : Strips.ifEven(points, from, to, box);
    yield { from, to, covering, toTest: isSmall || strips ? cutting : NONE, strips };
    if (!isSmall && !strips) regions.push(...divide(points, shapes, { from, to, ids: cutting }, box));
  }
}

/** In strips, a shape costs as much as its boundary is long. For long rectangles there are better ways. */
function areLong(shapes: Shapes, ids: Int32Array, box: Box, points: number): boolean {
  if (!(shapes instanceof Rectangles)) return false;
  const gap = Math.sqrt(((box[2] - box[0]) * (box[3] - box[1])) / points);
  return shapes.lengthIn(ids, box) > ids.length * gap * LONG_RECTANGLE;
}

/**
 * Halves the points across their longer side. That gains nothing for long thin shapes that span the side, each of
 * which would visit √n regions. When there are many, they get a region of their own, which is halved the other way.
 */
function divide(points: PointSet, shapes: Shapes, { from, to, ids }: Region, box: Box): Region[] {
  const longer: Axis = box[2] - box[0] >= box[3] - box[1] ? 0 : 1;
  const many = 2 * Math.sqrt(to - from);
  const spanning = ids.length > many ? moveSpanningToFront(shapes, ids, box, longer) : 0;
  if (spanning > many && spanning < ids.length) {
    return [ids.subarray(0, spanning), ids.subarray(spanning)].map((some) => ({ from, to, ids: some }));
  }
  const middle = points.halve(from, to, spanning === ids.length ? ((1 - longer) as Axis) : longer, box);
  return [
    { from: middle, to, ids },
    { from, to: middle, ids },
  ];
}

function moveSpanningToFront(shapes: Shapes, ids: Int32Array, box: Box, axis: Axis): number {
  let spanning = 0;
  for (let i = 0; i < ids.length; i++) {
    const shape = ids[i];
    if (!shapes.spans(shape, box, axis)) continue;
    ids[i] = ids[spanning];
    ids[spanning++] = shape;
  }
  return spanning;
}

/** How many pairs there are of a point and a shape that holds it. */
export function countInShapes(points: PointSet, block: Rows, radius: Radius): number {
  const shapes = shapesOf(block.columns, radius);
  const { length } = points.ids;
  const areMany = shapes instanceof Rectangles && block.rows * POINTS_PER_RECTANGLE >= length;
  if (areMany && areLong(shapes, rowIds(block.rows), boxAround(points.xy), length)) {
    return points.ranked.countIn(block.columns.numbers);
  }

  let pairs = 0;
  for (const { from, to, covering, toTest, strips } of findings(points, shapes, block.rows)) {
    pairs += (to - from) * covering.length;
    pairs += strips ? strips.countHeld(shapes, toTest) : points.countHeld(from, to, shapes, toTest);
  }
  return pairs;
}

/** Those pairs, with the points as side 0 and the shapes as side 1. */
export function* listInShapes(points: PointSet, block: Rows, radius: Radius): Iterable<Patch> {
  const shapes = shapesOf(block.columns, radius);
  const sides: Patch['sides'] = [points.block, block];
  const held = new Int32Array(points.ids.length);
  for (const { from, to, covering, toTest, strips } of findings(points, shapes, block.rows)) {
    if (covering.length > 0) yield { sides, ids: [points.ids.subarray(from, to), covering] };
    for (let i = 0; i < toTest.length; i++) {
      const count = strips
        ? strips.listHeld(shapes, toTest[i], held)
        : points.listHeld(from, to, shapes, toTest[i], held);
      if (count > 0) yield { sides, ids: [held.subarray(0, count), toTest.subarray(i, i + 1)] };
    }
  }
}
