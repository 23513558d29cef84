// The grid that deals a spatial join out to partitions. Its lines are drawn through a sample, one inside another, so a
// crowded town gets small cells and an ocean a large one. A point is in one cell; a shape goes to each that it meets.
import type { CellGrid } from './cells.ts';
import { RECTANGLE } from './figures.ts';
import { boxAround, boxAroundBoth } from './point-set.ts';
import type { Rows } from './rows.ts';
import type { Axis, Box } from './shape.ts';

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

/** Lines that part the cells' points as the grid's own did. Each runs along the edge of the points on its high side. */
export function linesOf(grid: FilledGrid): CellGrid {
  if ('cell' in grid) return grid;
  const { low, high } = grid;
  const axis = low.box[2] < high.box[0] ? 0 : 1;
  return { axis, cut: high.box[axis], low: linesOf(low), high: linesOf(high) };
}
