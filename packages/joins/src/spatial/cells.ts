// Finds the cell of a grid in which a spot lies, and sorts a batch's rows by their cells.
import type { Axis } from './shape.ts';

/** One cell, which is a partition, or two grids on either side of a line. The line belongs to the high side. */
export type CellGrid = { cell: number } | { axis: Axis; cut: number; low: CellGrid; high: CellGrid };

/** A grid laid out in arrays, so that a descent has no branch to guess wrong. */
export class CellFinder {
  /** One more than the greatest cell's number. */
  cells = 0;
  private readonly root: number;
  private readonly axes: number[] = [];
  private readonly cuts: number[] = [];
  /** For each line, what is on its low side and on its high side: another line, or `~cell`. */
  private readonly sides: number[] = [];

  constructor(grid: CellGrid) {
    this.root = this.add(grid);
  }

  /** The cell of the spot whose x and y start at `xy[at]`. */
  cellAt(xy: Float64Array, at: number): number {
    const { axes, cuts, sides } = this;
    let line = this.root;
    while (line >= 0) line = sides[2 * line + +(xy[at + axes[line]] >= cuts[line])];
    return ~line;
  }

  private add(grid: CellGrid): number {
    if ('cell' in grid) {
      this.cells = Math.max(this.cells, grid.cell + 1);
      return ~grid.cell;
    }
    const line = this.cuts.push(grid.cut) - 1;
    this.axes.push(grid.axis);
    this.sides.push(0, 0);
    this.sides[2 * line] = this.add(grid.low);
    this.sides[2 * line + 1] = this.add(grid.high);
    return line;
  }
}

/** For each of `count` cells, the rows that are in it: a counting sort. */
export function rowsByCell(cellOfRow: Int32Array, count: number): Int32Array[] {
  const next = sizesOfCells(cellOfRow, count);
  const rows = new Int32Array(cellOfRow.length);
  let end = 0;
  const stretches = Array.from(next, (size, cell) => rows.subarray((next[cell] = end), (end += size)));
  for (let row = 0; row < cellOfRow.length; row++) rows[next[cellOfRow[row]]++] = row;
  return stretches;
}

function sizesOfCells(cellOfRow: Int32Array, count: number): Int32Array {
  const sizes = new Int32Array(count);
  for (let row = 0; row < cellOfRow.length; row++) sizes[cellOfRow[row]]++;
  return sizes;
}
