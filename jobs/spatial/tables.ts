// Files of points or rectangles, and the queries that need only one of them.
import type { Context, RDD } from 'kindling';
import {
  type Figure,
  type Listing,
  measureRows,
  type Patch,
  readFigures,
  Rectangles,
  RowBuffer,
  rowIds,
  type Rows,
  shapesOf,
  showRows,
} from 'kindling/joins';

export interface Reading {
  /** Whether the rows will be listed, and so need their text. */
  labelled: boolean;
  /** Whether even one query goes through the rows several times. */
  cached: boolean;
  skipBadLines: boolean;
}

/** Reads each file once, however many queries or aliases name it. */
export class Tables {
  private readonly known = new Map<string, RDD<Rows>>();

  constructor(
    private readonly sc: Context,
    private readonly reading: Reading,
  ) {}

  read(path: string, figure: Figure): RDD<Rows> {
    const { labelled, cached, skipBadLines } = this.reading;
    const key = `${figure} ${path}`;
    const known = this.known.get(key);
    if (known) return known.cache();
    const table = this.sc
      .textChunks(path, { skipBadLines })
      .mapPartitions((chunks) => readFigures(chunks, figure, labelled))
      .showAs(showRows);
    table.getNumPartitions(); // Finds the files, so that a missing one is refused before any query runs.
    this.known.set(key, table);
    return cached ? table.cache() : table;
  }
}

/** The rows that pass a test, which is made anew for each block's numbers. */
function keepRows(table: RDD<Rows>, testFor: (numbers: Float64Array) => (row: number) => number): RDD<Rows> {
  return table
    .mapPartitions(function* (blocks) {
      let kept: RowBuffer | undefined;
      for (const block of blocks) {
        kept ??= new RowBuffer(block.columns.width);
        const passes = testFor(block.columns.numbers);
        for (let row = 0; row < block.rows; row++) if (passes(row)) kept.addRow(block, row);
        if (kept.count > 0) yield kept.take();
      }
    })
    .showAs(showRows);
}

/** The points in one rectangle, or within `radius` of one point. */
export function pointsIn(points: RDD<Rows>, figure: Float64Array, radius: number): RDD<Rows> {
  return keepRows(points, (xy) => {
    const shape = shapesOf({ width: figure.length, numbers: figure }, radius);
    return (row) => shape.holds(0, xy[2 * row], xy[2 * row + 1]);
  });
}

export function rectanglesAround(rectangles: RDD<Rows>, [x, y]: Float64Array): RDD<Rows> {
  return keepRows(rectangles, (corners) => {
    const shapes = new Rectangles(corners);
    return (row) => shapes.holds(row, x, y);
  });
}

export async function countRows(table: RDD<Rows>): Promise<bigint> {
  return BigInt((await measureRows(table)).rows);
}

/** A table's rows in their order, as side 0 of a listing. */
export function listRows(table: RDD<Rows>): Listing {
  const patchesOf = function* (blocks: Iterable<Rows>): Iterable<Patch> {
    for (const block of blocks) yield { sides: [block, block], ids: [rowIds(block.rows), rowIds(1)] };
  };
  return (use) => table.mapPartitions((blocks, task) => use(patchesOf(blocks), task));
}
