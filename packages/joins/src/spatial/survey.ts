// What the driver learns before it cuts a join into partitions: the size of the rows, and a sample of them.
import type { Context, RDD } from 'kindling';
import { batchBytesFor } from './batches.ts';
import { type Rows, sizeInBytes } from './rows.ts';

const SAMPLES_PER_PARTITION = 128;
const BYTES_PER_SAMPLE = 128;
const MOST_PARTITIONS = 4096;
/** A sample is never exact, so partitions are planned to be a little smaller than a batch. */
const FILL = 0.75;

export interface Size {
  rows: number;
  bytes: number;
}

export function measureRows(blocks: RDD<Rows>): Promise<Size> {
  return blocks
    .map((block): Size => ({ rows: block.rows, bytes: sizeInBytes(block) }))
    .fold({ rows: 0, bytes: 0 }, (a, b) => ({ rows: a.rows + b.rows, bytes: a.bytes + b.bytes }));
}

/** Enough partitions for each to fit in one batch, or better in the processor's cache, and as many for every thread. */
export function partitionsToFit(sc: Context, { bytes }: Size): number {
  const each = Math.min(batchBytesFor(sc) * FILL, Math.max(sc.smallestTask, bytes / sc.parallelism / 16));
  const needed = Math.min(bytes / each, MOST_PARTITIONS);
  return sc.defaultPartitions * Math.max(1, Math.ceil(needed / sc.defaultPartitions));
}

/** The numbers of evenly spaced rows: enough to cut the rows into that many partitions of about equal size. */
export function sampleRows(sc: Context, blocks: RDD<Rows>, size: Size, partitions: number): Promise<number[][]> {
  const wanted = Math.min(partitions * SAMPLES_PER_PARTITION, sc.memory / BYTES_PER_SAMPLE);
  const stride = Math.max(1, Math.ceil(size.rows / wanted));
  return blocks
    .mapPartitions(function* (partition) {
      let row = 0;
      for (const { rows, columns } of partition) {
        const { width, numbers } = columns;
        for (; row < rows; row += stride) yield Array.from(numbers.subarray(row * width, (row + 1) * width));
        row -= rows;
      }
    })
    .collect();
}
