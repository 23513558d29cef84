// The queries that need only one file, and a look at each of its rows.
import type { RDD } from 'kindling';
import type { Listing, Patch } from './listing.ts';
import { Matches } from './matches.ts';
import { RowBuffer, rowIds, type Rows, showRows } from './rows.ts';
import { type Radius, shapesOf } from './shapes.ts';
import { measureRows } from './survey.ts';

/** The rows that pass a test, which is made anew for each block. */
function keepRows(table: RDD<Rows>, testFor: (block: Rows) => (row: number) => number): RDD<Rows> {
  return table
    .mapPartitions(function* (blocks) {
      let kept: RowBuffer | undefined;
      for (const block of blocks) {
        kept ??= new RowBuffer(block.columns.width);
        const passes = testFor(block);
        for (let row = 0; row < block.rows; row++) if (passes(row)) kept.addRow(block, row);
        if (kept.count > 0) yield kept.take();
      }
    })
    .showAs(showRows);
}

export function pointsIn(points: RDD<Rows>, figure: Float64Array, radius: Radius): RDD<Rows> {
  return keepRows(points, ({ columns: { numbers } }) => {
    const shape = shapesOf({ width: figure.length, numbers: figure }, radius);
    return (row) => shape.holds(0, numbers[2 * row], numbers[2 * row + 1]);
  });
}

export function rectanglesAround(rectangles: RDD<Rows>, [x, y]: Float64Array): RDD<Rows> {
  return keepRows(rectangles, ({ columns }) => {
    const shapes = shapesOf(columns, 0);
    return (row) => shapes.holds(row, x, y);
  });
}

export class RowMatches extends Matches {
  constructor(private readonly table: RDD<Rows>) {
    super(table.context, [0]);
  }

  async count(): Promise<bigint> {
    return BigInt((await this.sc.phase('counting', () => measureRows(this.table))).rows);
  }

  async list(repeatedly = false): Promise<Listing> {
    const table = repeatedly ? this.table.cache() : this.table;
    const patchesOf = function* (blocks: Iterable<Rows>): Iterable<Patch> {
      for (const block of blocks) yield { sides: [block, block], ids: [rowIds(block.rows), rowIds(1)] };
    };
    return (use) => table.mapPartitions((blocks, task) => use(patchesOf(blocks), task));
  }
}
