// The grid that deals a spatial join out to partitions. Its lines are drawn through a sample, one inside another, so a
// crowded town gets small cells and an ocean a large one. A point is in one cell; a shape goes to each that it meets.
import { RECTANGLE } from './figures.ts';
import { boxAroundBoth, PointSet, boxAround } from './point-set.ts';
import { RowBuffer, rowIds, type Rows } from './rows.ts';
import type { Axis, Box } from './shape.ts';
import { type Radius, shapesOf, sift } from './shapes.ts';

/** One cell, which is a partition, or two grids on either side of a line. */
export type CellGrid = { cell: number } | { axis: Axis; cut: number; low: CellGrid; high: CellGrid };

/** What a cell, or a part of the grid, turned out to hold. */
export interface Contents {
  points: number;
  box: Box;
}

export type FilledGrid = Contents & ({ cell: number } | { low: FilledGrid; high: FilledGrid });

/** Cells that have about equal shares of these points and rectangles. Figures at one spot cannot be parted. */
export function drawGrid(sample: number[][], cells: number): CellGrid {
  const centres = sample.map((f) => (f.length === RECTANGLE ? [f[0] / 2 + f[2] / 2, f[1] / 2 + f[3] / 2] : f));
  return drawCells(centres, 0, cells, 0);
}

function drawCells(spots: number[][], first: number, cells: number, turn: Axis): CellGrid {
  const varies = (axis: Axis): boolean => spots.some((spot) => spot[axis] !== spots[0][axis]);
  const axis = varies(turn) ? turn : ((1 - turn) as Axis);
  if (cells === 1 || !varies(axis)) return { cell: first };

  spots.sort((a, b) => a[axis] - b[axis]);
  const wanted = spots[Math.floor((spots.length * (cells >> 1)) / cells)][axis];
  const middle = spots.findIndex((spot) => spot[axis] >= wanted && spot[axis] > spots[0][axis]);
  const lowCells = Math.min(Math.max(Math.round((cells * middle) / spots.length), 1), cells - 1);
  const next = (1 - axis) as Axis;
  return {
    axis,
    cut: spots[middle][axis],
    low: drawCells(spots.slice(0, middle), first, lowCells, next),
    high: drawCells(spots.slice(middle), first + lowCells, cells - lowCells, next),
  };
}

/** The points as a block for each cell. */
export function* routePoints(batches: Iterable<Rows>, grid: CellGrid): Iterable<Rows> {
  for (const batch of batches) {
    const points = new PointSet(batch);
    const buffer = new RowBuffer(batch.columns.width);
    const descend = function* (part: CellGrid, from: number, to: number): Iterable<Rows> {
      if (from === to) return;
      if ('cell' in part) return yield buffer.pick(batch, points.ids.subarray(from, to), part.cell);
      const middle = points.splitAt(from, to, part.axis, part.cut);
      yield* descend(part.low, from, middle);
      yield* descend(part.high, middle, to);
    };
    yield* descend(grid, 0, batch.rows);
  }
}

const both = (a: Contents, b: Contents): Contents => ({
  points: a.points + b.points,
  box: boxAroundBoth(a.box, b.box),
});

export function contentsOf(blocks: Iterable<Rows>): Contents {
  let contents: Contents = { points: 0, box: boxAround(new Float64Array(0)) };
  for (const { rows, columns } of blocks) contents = both(contents, { points: rows, box: boxAround(columns.numbers) });
  return contents;
}

export function fillGrid(grid: CellGrid, cells: Contents[]): FilledGrid {
  if ('cell' in grid) return { ...grid, ...cells[grid.cell] };
  const [low, high] = [fillGrid(grid.low, cells), fillGrid(grid.high, cells)];
  return { low, high, ...both(low, high) };
}

/**
 * The shapes as a block for each cell whose points they may hold. Given `settle`, a shape is not sent to the cells
 * that it covers: `settle` is told how many pairs that makes.
 */
export function* routeShapes(
  batches: Iterable<Rows>,
  radius: Radius,
  grid: FilledGrid,
  settle?: (pairs: bigint) => void,
): Iterable<Rows> {
  for (const batch of batches) {
    const shapes = shapesOf(batch.columns, radius);
    const buffer = new RowBuffer(batch.columns.width);
    const descend = function* (part: FilledGrid, ids: Int32Array): Iterable<Rows> {
      if (part.points === 0) return;
      const { cutting, covering } = sift(shapes, ids, part.box);
      settle?.(BigInt(covering.length) * BigInt(part.points));
      const travelling = settle ? cutting : ids.subarray(0, cutting.length + covering.length);
      if (travelling.length === 0) return;
      if ('cell' in part) return yield buffer.pick(batch, travelling, part.cell);
      yield* descend(part.low, travelling);
      yield* descend(part.high, travelling);
    };
    yield* descend(grid, rowIds(batch.rows));
  }
}
