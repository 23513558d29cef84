// A group is meant to fit in memory, but slices cannot part records that all share one term. Such a group waits on
// disk in batches, and every two batches are joined in turn: the paper's reduce-based block processing.
import type { SpillFile, Task } from 'kindling';
import { workingMemory } from '../../sizing.ts';
import type { Routed } from './route-records.ts';

/** Pieces of rows, each in memory or on disk. */
export type Batch = (() => Uint8Array)[];

/** The joins that together cover a group: of one batch with itself, or of one with another. */
export function* batchJoins(parcels: Iterable<Routed>, twoSides: boolean, task: Task): Generator<[Batch, Batch?]> {
  const [left, right] = batchesBySide(parcels, task);
  for (const [i, batch] of left.entries()) {
    if (!twoSides) yield [batch];
    for (const other of twoSides ? right : left.slice(i + 1)) yield [batch, other];
  }
}

function batchesBySide(parcels: Iterable<Routed>, task: Task): Batch[][] {
  const room = workingMemory(task.memory) / 3;
  const sides: { size: number; read: () => Uint8Array }[][] = [[], []];
  let total = 0;
  let file: SpillFile | undefined;
  for (const { columns } of parcels) {
    const { side, bytes } = columns;
    total += bytes.length;
    const read = total <= room ? keep(bytes) : spill((file ??= task.spillFile()), bytes);
    sides[side].push({ size: bytes.length, read });
  }

  return sides.map((pieces) => {
    const batches: Batch[] = [];
    let filled = Infinity;
    for (const { size, read } of pieces) {
      if ((filled += size) > (file ? room / 2 : room)) {
        filled = size;
        batches.push([]);
      }
      batches.at(-1)!.push(read);
    }
    return batches;
  });
}

function spill(file: SpillFile, bytes: Uint8Array): () => Uint8Array {
  const { offset, length } = file.append(bytes);
  return () => file.read(offset, length);
}

function keep(bytes: Uint8Array): () => Uint8Array {
  return () => bytes;
}
