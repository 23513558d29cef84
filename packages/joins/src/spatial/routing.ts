// Deals points and shapes out to the cells of a grid.
import { CellFinder, type CellGrid, rowsByCell } from './cells.ts';
import { type FilledGrid, linesOf } from './grid.ts';
import { RowBuffer, type Rows } from './rows.ts';
import { boundsOf, type Box, type Shapes } from './shape.ts';
import { type Radius, shapesOf, sift } from './shapes.ts';

/** The points as a block for each cell. */
export function* routePoints(batches: Iterable<Rows>, grid: CellGrid): Iterable<Rows> {
  const finder = new CellFinder(grid);
  let buffer: RowBuffer | undefined;
  for (const batch of batches) {
    buffer ??= new RowBuffer(batch.columns.width);
    for (const [cell, rows] of rowsByCell(cellsOfPoints(batch, finder), finder.cells).entries()) {
      if (rows.length > 0) yield buffer.pick(batch, rows, cell);
    }
  }
}

function cellsOfPoints({ rows, columns: { numbers } }: Rows, finder: CellFinder): Int32Array {
  const cells = new Int32Array(rows);
  for (let row = 0; row < rows; row++) cells[row] = finder.cellAt(numbers, 2 * row);
  return cells;
}

/**
 * The shapes as a block for each cell whose points they may hold. Given `settle`, a shape that meets several cells is
 * not sent to those that it covers: `settle` is told how many pairs that makes.
 */
export function* routeShapes(
  batches: Iterable<Rows>,
  radius: Radius,
  grid: FilledGrid,
  settle?: (pairs: bigint) => void,
): Iterable<Rows> {
  if (grid.points === 0) return;
  const finder = new CellFinder(linesOf(grid));
  let buffer: RowBuffer | undefined;
  for (const batch of batches) {
    const shapes = shapesOf(batch.columns, radius);
    const within = rowsByCell(cellsOfShapes(shapes, batch.rows, grid.box, finder), finder.cells + 1);

    // The shapes that cross a line go down the grid together, and each part keeps those that meet its points' box.
    const descend = function* (part: FilledGrid, crossing: Int32Array): Iterable<Rows> {
      if (part.points === 0) return;
      const { cutting, covering } = sift(shapes, crossing, part.box);
      if (covering.length > 0) settle?.(BigInt(covering.length) * BigInt(part.points));
      const travelling = settle ? cutting : crossing.subarray(0, cutting.length + covering.length);
      if ('cell' in part) {
        buffer ??= new RowBuffer(batch.columns.width);
        buffer.addRows(batch, within[part.cell]);
        if (buffer.count + travelling.length > 0) yield buffer.pick(batch, travelling, part.cell);
      } else {
        yield* descend(part.low, travelling);
        yield* descend(part.high, travelling);
      }
    };
    yield* descend(grid, within[finder.cells]);
  }
}

/** The one cell that holds each shape whole or, if there is none, `finder.cells`. `box` holds all the points. */
function cellsOfShapes(shapes: Shapes, count: number, box: Box, finder: CellFinder): Int32Array {
  const cells = new Int32Array(count);
  const corners = new Float64Array(4);
  for (let shape = 0; shape < count; shape++) {
    boundsOf(shapes, shape, box, corners);
    const cell = finder.cellAt(corners, 0);
    cells[shape] = cell === finder.cellAt(corners, 2) ? cell : finder.cells;
  }
  return cells;
}
