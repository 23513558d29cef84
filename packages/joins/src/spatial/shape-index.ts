// An index of small, evenly spread shapes: a grid of equal cells, each with a list of the shapes that reach into it.
// Points are looked up as they are read, so they need not be held or sorted.
import type { Patch } from './listing.ts';
import type { Rows } from './rows.ts';
import { type Box, boundsOf, type Shapes } from './shape.ts';
import { type Radius, shapesOf } from './shapes.ts';
import { stepOf } from './strips.ts';

const FEWEST_SHAPES = 32;
/** Past either of these, the shapes are large or crowded, and halving the points is faster. */
const MOST_CELLS_PER_SHAPE = 12;
const MOST_SHAPES_IN_A_CELL = 96;
const POINTS_AT_ONCE = 256;

/**
 * A cell is four steps wide and four high. An entry of its list is a shape's number, and below it a bit for each of
 * the cell's rows and columns that the shape reaches. Most candidates fail on those bits, and their shape is never read.
 */
function stepsReached(cell: number, first: number, last: number): number {
  return (2 << Math.min(last - 4 * cell, 3)) - (1 << Math.max(first - 4 * cell, 0));
}

const known = new WeakMap<Rows, ShapeIndex | undefined>();

export class ShapeIndex {
  private readonly box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  private readonly side: number;
  private readonly stepsPerUnit = new Float64Array(2);
  /** Where each cell's list starts in `lists`, and then where the last ends. */
  private readonly starts: Int32Array;
  private lists = new Int32Array(0);
  /** For each point at hand, where its cell's list starts and ends, and the bits of its row and column. */
  private readonly stretches = new Int32Array(3 * POINTS_AT_ONCE);
  /** Pairs of a point and a shape of its cell. */
  private readonly points = new Int32Array(POINTS_AT_ONCE * MOST_SHAPES_IN_A_CELL);
  private readonly candidates = new Int32Array(this.points.length);

  private constructor(
    private readonly block: Rows,
    private readonly shapes: Shapes,
  ) {
    this.side = Math.ceil(Math.sqrt(block.rows));
    this.starts = new Int32Array(this.side ** 2 + 1);
  }

  /** The index of a broadcast block, which a worker makes once. It is undefined if the shapes do not suit one. */
  static of(block: Rows, radius: Radius): ShapeIndex | undefined {
    // A cap repeats every 360 degrees, so no one box holds it.
    if (block.rows < FEWEST_SHAPES || typeof radius !== 'number') return undefined;
    if (!known.has(block)) {
      const index = new ShapeIndex(block, shapesOf(block.columns, radius));
      known.set(block, index.build() ? index : undefined);
    }
    return known.get(block);
  }

  count({ rows, columns: { numbers } }: Rows): number {
    let pairs = 0;
    for (let from = 0; from < rows; from += POINTS_AT_ONCE) pairs += this.findPairs(numbers, from);
    return pairs;
  }

  *list(batch: Rows): Iterable<Patch> {
    const sides: Patch['sides'] = [batch, this.block];
    for (let from = 0; from < batch.rows; from += POINTS_AT_ONCE) {
      const pairs = this.findPairs(batch.columns.numbers, from);
      // Copies, since another listing in the same task may use the index while this one waits.
      const [points, candidates] = [this.points.slice(0, pairs), this.candidates.slice(0, pairs)];
      for (let first = 0, end = 1; first < pairs; first = end++) {
        while (end < pairs && points[end] === points[first]) end++;
        yield { sides, ids: [points.subarray(first, first + 1), candidates.subarray(first, end)] };
      }
    }
  }

  /**
   * Leaves the next points' pairs at the front of `points` and `candidates`, and returns how many there are. Each of the
   * large arrays is read in a loop of its own, so that its cache misses overlap.
   */
  private findPairs(xy: Float64Array, from: number): number {
    const to = Math.min(from + POINTS_AT_ONCE, xy.length / 2);
    this.findLists(xy, from, to);
    return this.keepHeld(xy, this.pairWithLists(from, to));
  }

  private findLists(xy: Float64Array, from: number, to: number): void {
    const { starts, stretches, side } = this;
    for (let row = from, at = 0; row < to; row++) {
      const x = this.stepAlong(0, xy[2 * row]);
      const y = this.stepAlong(1, xy[2 * row + 1]);
      const cell = (y >> 2) * side + (x >> 2);
      stretches[at++] = starts[cell];
      stretches[at++] = starts[cell + 1];
      stretches[at++] = (16 << (y & 3)) | (1 << (x & 3));
    }
  }

  private pairWithLists(from: number, to: number): number {
    const { stretches, lists, points, candidates } = this;
    let count = 0;
    for (let row = from, at = 0; row < to; row++, at += 3) {
      const bits = stretches[at + 2];
      for (let entry = stretches[at], end = stretches[at + 1]; entry < end; entry++) {
        points[count] = row;
        candidates[count] = lists[entry] >> 8;
        count += +((lists[entry] & bits) === bits);
      }
    }
    return count;
  }

  private keepHeld(xy: Float64Array, count: number): number {
    const { points, candidates, shapes } = this;
    let pairs = 0;
    for (let i = 0; i < count; i++) {
      const row = (points[pairs] = points[i]);
      const shape = (candidates[pairs] = candidates[i]);
      pairs += shapes.holds(shape, xy[2 * row], xy[2 * row + 1]);
    }
    return pairs;
  }

  private stepAlong(axis: number, value: number): number {
    return stepOf(value - this.box[axis], this.stepsPerUnit[axis], 4 * this.side);
  }

  /** A counting sort of the shapes by cell, in which a shape may be in several. */
  private build(): boolean {
    const { starts, box, side } = this;
    const bounds = this.findBounds();
    for (const axis of [0, 1]) this.stepsPerUnit[axis] = (4 * side) / (box[axis + 2] - box[axis]);
    if (!this.enter(bounds, false) || starts.some((shapes) => shapes > MOST_SHAPES_IN_A_CELL)) return false;
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    this.lists = new Int32Array(starts.at(-1)!);
    return this.enter(bounds, true);
  }

  /** A box around each shape. `box` becomes the one around them all. */
  private findBounds(): Float64Array {
    const { box, shapes, block } = this;
    const bounds = new Float64Array(4 * block.rows);
    const everywhere: Box = [-Infinity, -Infinity, Infinity, Infinity];
    for (let shape = 0; shape < block.rows; shape++) {
      boundsOf(shapes, shape, everywhere, bounds, 4 * shape);
      for (let axis = 0; axis < 2; axis++) {
        box[axis] = Math.min(box[axis], bounds[4 * shape + axis]);
        box[axis + 2] = Math.max(box[axis + 2], bounds[4 * shape + axis + 2]);
      }
    }
    return bounds;
  }

  /** Counts each shape in its cells or, when `listing`, puts it in their lists. It gives up if they are too many. */
  private enter(bounds: Float64Array, listing: boolean): boolean {
    const { starts, lists, side } = this;
    let room = this.block.rows * MOST_CELLS_PER_SHAPE;
    for (let at = 0; at < bounds.length; at += 4) {
      const left = this.stepAlong(0, bounds[at]);
      const right = this.stepAlong(0, bounds[at + 2]);
      const bottom = this.stepAlong(1, bounds[at + 1]);
      const top = this.stepAlong(1, bounds[at + 3]);
      for (let row = bottom >> 2; row <= top >> 2; row++) {
        for (let column = left >> 2; column <= right >> 2; column++) {
          const entry = ((at / 4) << 8) | (stepsReached(row, bottom, top) << 4) | stepsReached(column, left, right);
          const position = (starts[row * side + column] += listing ? -1 : 1);
          if (listing) lists[position] = entry;
          if (--room < 0) return false;
        }
      }
    }
    return true;
  }
}
