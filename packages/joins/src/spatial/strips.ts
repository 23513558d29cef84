// An index of evenly spread points: horizontal strips, each cut into cells of about one point. The points are sorted by
// cell, so those that a shape may hold are one run in each strip, and the middle of the run needs no test.
import { boxAround, type PointSet } from './point-set.ts';
import type { Box, Chord, Shapes } from './shape.ts';

/** A strip is this many gaps between points high. Thinner strips mean more of them, and thicker ones more tests. */
const STRIP_HEIGHT = 2.5;
/** Points are even if the cell of an average point holds no more than this. */
const MOST_CROWDING = 12;

/** With more points, sorting and searching them would miss the processor's cache at every step. */
const MOST_POINTS = 2 ** 16;

/** Which of `count` equal steps holds the offset. It never falls as the offset rises, and that keeps the index exact. */
export function stepOf(offset: number, stepsPerUnit: number, count: number): number {
  const step = offset * stepsPerUnit;
  const last = count - 1;
  return step >= last ? last : step > 0 ? step | 0 : 0;
}

export class Strips {
  private readonly strips: number;
  private readonly columns: number;
  private readonly stripsPerUnit: number;
  private readonly columnsPerUnit: number;
  /** The position of each cell's first point, strip after strip, and then where the last cell ends. */
  private readonly starts: Int32Array;
  /** For each strip, a box that holds its points. */
  private readonly boxes: Box[];
  private readonly chord: Chord = new Float64Array(4);
  /** Four positions. The shape holds the points between the middle two, and may hold the others. */
  private readonly run = new Int32Array(4);

  private constructor(
    private readonly points: PointSet,
    count: number,
    private readonly box: Box,
  ) {
    const [width, height] = [box[2] - box[0], box[3] - box[1]];
    this.strips = Math.min(Math.ceil(Math.sqrt((count * height) / width) / STRIP_HEIGHT) || 1, count);
    this.columns = Math.ceil(count / this.strips);
    this.stripsPerUnit = this.strips / height;
    this.columnsPerUnit = this.columns / width;
    this.starts = new Int32Array(this.strips * this.columns + 1);
    this.boxes = [];
  }

  /** Reorders a stretch of the points, which `box` holds, and indexes it. If they are too many, or crowd, it does neither. */
  static ifEven(points: PointSet, from: number, to: number, box: Box): Strips | undefined {
    if (to - from > MOST_POINTS) return undefined;
    const index = new Strips(points, to - from, box);
    const cells = new Int32Array(to - from);
    if (!index.countCells(from, cells)) return undefined;
    index.sortByCell(from, cells);
    for (let strip = 0; strip < index.strips; strip++) index.boxes.push(index.boxOf(strip));
    return index;
  }

  countHeld(shapes: Shapes, ids: Int32Array): number {
    const { run } = this;
    const { xy } = this.points;
    let pairs = 0;
    for (let i = 0; i < ids.length; i++) {
      const shape = ids[i];
      const last = this.stripOf(shapes.top(shape));
      let held = 0;
      for (let strip = this.stripOf(shapes.bottom(shape)); strip <= last; strip++) {
        this.findRun(shapes, shape, strip);
        for (let at = run[0], end = run[1]; at < end; at++) held += shapes.holds(shape, xy[2 * at], xy[2 * at + 1]);
        for (let at = run[2], end = run[3]; at < end; at++) held += shapes.holds(shape, xy[2 * at], xy[2 * at + 1]);
        held += run[2] - run[1];
      }
      pairs += held;
    }
    return pairs;
  }

  /** Writes the rows of the points that the shape holds to `rows`, and returns how many there are. */
  listHeld(shapes: Shapes, shape: number, rows: Int32Array): number {
    const { run } = this;
    const { xy, ids } = this.points;
    const last = this.stripOf(shapes.top(shape));
    let held = 0;
    for (let strip = this.stripOf(shapes.bottom(shape)); strip <= last; strip++) {
      this.findRun(shapes, shape, strip);
      for (let at = run[0]; at < run[3]; at++) {
        rows[held] = ids[at];
        held += at >= run[1] && at < run[2] ? 1 : shapes.holds(shape, xy[2 * at], xy[2 * at + 1]);
      }
    }
    return held;
  }

  private findRun(shapes: Shapes, shape: number, strip: number): void {
    const { chord, run, starts } = this;
    shapes.findChord(shape, this.boxes[strip], chord);
    const first = strip * this.columns;
    run[0] = starts[first + this.columnOf(chord[0])];
    run[1] = run[2] = run[3] = starts[first + this.columnOf(chord[3]) + 1];
    if (!(chord[1] < chord[2])) return;
    const from = starts[first + this.columnOf(chord[1]) + 1];
    const to = starts[first + this.columnOf(chord[2])];
    if (from >= to) return;
    run[1] = from;
    run[2] = to;
  }

  private stripOf(y: number): number {
    return stepOf(y - this.box[1], this.stripsPerUnit, this.strips);
  }

  private columnOf(x: number): number {
    return stepOf(x - this.box[0], this.columnsPerUnit, this.columns);
  }

  /** Notes each point's cell, and counts each cell's points in `starts`. It gives up as soon as they crowd. */
  private countCells(from: number, cells: Int32Array): boolean {
    const { starts, columns } = this;
    const { xy } = this.points;
    let pairsLeft = (cells.length * MOST_CROWDING) / 2;
    for (let i = 0; i < cells.length; i++) {
      cells[i] = this.stripOf(xy[2 * (from + i) + 1]) * columns + this.columnOf(xy[2 * (from + i)]);
      if ((pairsLeft -= starts[cells[i]]++) < 0) return false;
    }
    return true;
  }

  /** A counting sort. Each cell is filled from its end, which leaves its start in `starts`. */
  private sortByCell(from: number, cells: Int32Array): void {
    const { starts } = this;
    const { xy, ids } = this.points;
    const [oldXy, oldIds] = [xy.slice(2 * from, 2 * (from + cells.length)), ids.slice(from, from + cells.length)];
    for (let cell = 0, end = from; cell < starts.length; cell++) starts[cell] = end += starts[cell];
    for (let i = 0; i < cells.length; i++) {
      const at = --starts[cells[i]];
      xy[2 * at] = oldXy[2 * i];
      xy[2 * at + 1] = oldXy[2 * i + 1];
      ids[at] = oldIds[i];
    }
  }

  /** As wide as the whole index. An empty strip gets the whole box, which is as true of it as any. */
  private boxOf(strip: number): Box {
    const [from, to] = [this.starts[strip * this.columns], this.starts[(strip + 1) * this.columns]];
    if (from === to) return this.box;
    const [, minY, , maxY] = boxAround(this.points.xy, from, to);
    return [this.box[0], minY, this.box[2], maxY];
  }
}
