// The join of points with shapes. A range join's shapes are rectangles, and a distance join's are discs.
import type { RDD } from 'kindling';
import { batchBytesFor, batchesOf } from './batches.ts';
import { contentsOf, drawGrid, fillGrid } from './grid.ts';
import { joinPoints } from './join-points.ts';
import type { Listing } from './listing.ts';
import { countPairs, type Kernel, listPairs, Matches, type Partitions } from './matches.ts';
import { routePoints, routeShapes } from './routing.ts';
import { type Rows, toTargets } from './rows.ts';
import type { Radius } from './shapes.ts';
import { measureRows, partitionsToFit, sampleRows } from './survey.ts';

/** Shapes of up to this size and share of a task's memory go to every task, and the points are not shuffled. */
const BROADCAST = { bytes: 2 ** 23, shareOfMemory: 1 / 32 };

/** A batch is routed fastest while it fits in the processor's cache, but each cell's block should be worth sending. */
const ROUTED_BLOCK_BYTES = 2 ** 15;

/** The pairs of a point and a shape that holds it. */
export class PointJoin extends Matches {
  /** `shapes` are rectangles, or the centres of discs that have the `radius`. */
  constructor(
    private readonly points: RDD<Rows>,
    private readonly shapes: RDD<Rows>,
    private readonly radius: Radius = 0,
  ) {
    super(points.context, [0, 1]);
  }

  async count(): Promise<bigint> {
    const settled = this.sc.accumulator(0n, { merge: (a, b) => a + b });
    const partitions = await this.partition((pairs) => settled.add(pairs));
    const found = await countPairs(this.sc, partitions, this.kernel());
    return found + settled.value;
  }

  async list(repeatedly = false): Promise<Listing> {
    if (repeatedly) this.points.cache();
    return listPairs(await this.partition(), this.kernel());
  }

  private kernel(): Kernel {
    const [radius, batchBytes] = [this.radius, batchBytesFor(this.sc)];
    return (points, shapes, task) => joinPoints(points, shapes, radius, batchBytes, task);
  }

  /** `settle` is told of the pairs that no task will see, because the shape covers the point's whole cell. */
  private async partition(settle?: (pairs: bigint) => void): Promise<Partitions> {
    const { sc, points, shapes, radius } = this;

    const shapesSize = await sc.phase('reading', () => measureRows(shapes.cache()));
    if (shapesSize.bytes <= Math.min(BROADCAST.bytes, sc.taskMemory * BROADCAST.shareOfMemory)) {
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

    const batchBytes = Math.min(batchBytesFor(sc), cells * ROUTED_BLOCK_BYTES);
    return sc.phase('routing', async (): Promise<Partitions> => {
      // 2. Send each point to its cell, and learn the box that each cell's points fill.
      const routedPoints = points.mapPartitions((blocks) => routePoints(batchesOf(blocks, batchBytes), grid));
      const cellPoints = toTargets(routedPoints, cells);
      const filled = fillGrid(grid, await cellPoints.mapPartitions((blocks) => [contentsOf(blocks)]).collect());

      // 3. Send each shape to the cells whose boxes it meets. A point is in one cell only, so no pair is found twice.
      const routed = shapes.mapPartitions((blocks) =>
        routeShapes(batchesOf(blocks, batchBytes), radius, filled, settle),
      );
      const cellShapes = toTargets(routed, cells);
      return (use) => cellPoints.zipPartitions(cellShapes, use);
    });
  }
}
