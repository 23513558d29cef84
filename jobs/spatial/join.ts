// The join of points with shapes. A range join's shapes are rectangles, and a distance join's are discs.
import type { Context, RDD, Task } from 'kindling';
import {
  batchBytesFor,
  batchesOf,
  contentsOf,
  countInShapes,
  drawGrid,
  fillGrid,
  type Listing,
  listInShapes,
  measureRows,
  nestedBatches,
  partitionsToFit,
  type Patch,
  PointSet,
  routePoints,
  routeShapes,
  type Rows,
  sampleRows,
  showRows,
} from 'kindling/joins';

/** Shapes that fill no more than this share of a batch go to every task, and the points are not shuffled. */
const BROADCAST_SHARE = 1 / 16;

export interface Join {
  points: RDD<Rows>;
  /** Rectangles, or the centres of discs. */
  shapes: RDD<Rows>;
  /** Of the discs. */
  radius: number;
}

/** Makes an RDD from the points of each partition and the shapes that may hold them. */
type Meeting = <T extends object | number | bigint>(
  use: (points: Iterable<Rows>, shapes: Iterable<Rows>, task: Task) => Iterable<T>,
) => RDD<T>;

/** The number of pairs of a point and a shape that holds it. */
export async function countPairs(sc: Context, join: Join): Promise<bigint> {
  const { radius } = join;
  const batchBytes = batchBytesFor(sc);
  const settled = sc.accumulator(0n, { merge: (a, b) => a + b });
  const meeting = await bringTogether(sc, join, (pairs) => settled.add(pairs));
  const found = await sc.phase('joining', () =>
    meeting(function* (points, shapes, task) {
      for (const [pointBatch, shapeBatches] of nestedBatches(points, shapes, batchBytes, task)) {
        const pointSet = new PointSet(pointBatch);
        for (const shapeBatch of shapeBatches) yield BigInt(countInShapes(pointSet, shapeBatch, radius));
      }
    }).fold(0n, (a, b) => a + b),
  );
  return found + settled.value;
}

/** The pairs themselves, with the point as side 0 and the shape as side 1. */
export async function listPairs(sc: Context, join: Join): Promise<Listing> {
  const { radius } = join;
  const batchBytes = batchBytesFor(sc);
  const meeting = await bringTogether(sc, join);
  const patchesOf = function* (points: Iterable<Rows>, shapes: Iterable<Rows>, task: Task): Iterable<Patch> {
    for (const [pointBatch, shapeBatches] of nestedBatches(points, shapes, batchBytes, task)) {
      const pointSet = new PointSet(pointBatch);
      for (const shapeBatch of shapeBatches) yield* listInShapes(pointSet, shapeBatch, radius);
    }
  };
  return (use) => meeting((points, shapes, task) => use(patchesOf(points, shapes, task), task));
}

/** `settle` is told of pairs that need no meeting, because the shape covers the point's whole cell. */
async function bringTogether(sc: Context, join: Join, settle?: (pairs: bigint) => void): Promise<Meeting> {
  const { points, shapes, radius } = join;
  const batchBytes = batchBytesFor(sc);

  const shapesSize = await sc.phase('reading', () => measureRows(shapes.cache()));
  if (shapesSize.bytes <= batchBytes * BROADCAST_SHARE) {
    const few = sc.broadcast([...batchesOf(await shapes.collect(), Infinity)]);
    return (use) => points.mapPartitions((blocks, task) => use(blocks, few.value, task));
  }

  // 1. Draw the grid through a sample of both sides, since a crowd of either makes work.
  const { grid, cells } = await sc.phase('drawing the grid', async () => {
    const both = points.cache().union(shapes);
    const size = await measureRows(both);
    const cells = partitionsToFit(sc, size);
    return { grid: drawGrid(await sampleRows(sc, both, size, cells), cells), cells };
  });
  const toCells = (blocks: RDD<Rows>): RDD<Rows> =>
    blocks.showAs(showRows).shuffle(({ columns }) => columns.target, cells);

  return sc.phase('routing', async (): Promise<Meeting> => {
    // 2. Send each point to its cell, and learn the box that each cell's points fill.
    const cellPoints = toCells(points.mapPartitions((blocks) => routePoints(batchesOf(blocks, batchBytes), grid)));
    const filled = fillGrid(grid, await cellPoints.mapPartitions((blocks) => [contentsOf(blocks)]).collect());

    // 3. Send each shape to the cells whose boxes it meets. A point is in one cell only, so no pair is found twice.
    const cellShapes = toCells(
      shapes.mapPartitions((blocks) => routeShapes(batchesOf(blocks, batchBytes), radius, filled, settle)),
    );
    return (use) => cellPoints.zipPartitions(cellShapes, use);
  });
}
