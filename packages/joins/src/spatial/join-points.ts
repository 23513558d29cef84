// What a task does with its partition of a spatial join.
import type { Task } from 'kindling';
import { nestedBatches } from './batches.ts';
import type { BatchJoin } from './matches.ts';
import { PointSet } from './point-set.ts';
import { countInShapes, listInShapes } from './regions.ts';
import type { Rows } from './rows.ts';
import { ShapeIndex } from './shape-index.ts';
import type { Radius } from './shapes.ts';

/** `shapes` is an array of at most one block if they were broadcast. */
export function* joinPoints(
  points: Iterable<Rows>,
  shapes: Iterable<Rows>,
  radius: Radius,
  batchBytes: number,
  task: Task,
): Iterable<BatchJoin> {
  const index = Array.isArray(shapes) && shapes.length > 0 ? ShapeIndex.of(shapes[0], radius) : undefined;
  if (index) {
    for (const block of points) yield { count: () => index.count(block), list: () => index.list(block) };
    return;
  }
  for (const [batch, others] of nestedBatches(points, shapes, batchBytes, task)) {
    const set = new PointSet(batch);
    for (const other of others) {
      yield { count: () => countInShapes(set, other, radius), list: () => listInShapes(set, other, radius) };
    }
  }
}
