// A task holds one batch of each side of a join at a time, whatever the size of its partition.
import { Block, type Context, type SpillFile, type Task } from 'kindling';
import { RowBuffer, type Rows, sizeInBytes } from './rows.ts';

const SMALLEST_BATCH = 2 ** 16;
/** Larger batches only miss the processor's cache more often. */
const LARGEST_BATCH = 2 ** 24;

/** An eighth of a task's memory: there are two sides, each with room to grow and with its sorted copy. */
export function batchBytesFor(sc: Context): number {
  return Math.min(Math.max(sc.taskMemory / 8, SMALLEST_BATCH), LARGEST_BATCH);
}

/** Joins blocks into batches. All but the last have `bytes` or more, and each is valid until the next is read. */
export function* batchesOf(blocks: Iterable<Rows>, bytes: number): Iterable<Rows> {
  let buffer: RowBuffer | undefined;
  for (const block of blocks) {
    buffer ??= new RowBuffer(block.columns.width);
    buffer.addAll(block);
    if (buffer.bytes >= bytes) yield buffer.take();
  }
  if (buffer?.count) yield buffer.take();
}

/**
 * Each batch of `outer`, with all the batches of `inner`. Most partitions are one batch. In a crowded one, `inner` is
 * needed several times, and waits on disk.
 */
export function* nestedBatches(
  outer: Iterable<Rows>,
  inner: Iterable<Rows>,
  bytes: number,
  task: Task,
): Iterable<[outer: Rows, inner: Iterable<Rows>]> {
  let kept: Iterable<Rows> | undefined = Array.isArray(inner) ? inner : undefined;
  for (const batch of batchesOf(outer, bytes)) {
    const mayBeMore = sizeInBytes(batch) >= bytes;
    if (mayBeMore) kept ??= spilled(batchesOf(inner, bytes), task.spillFile());
    yield [batch, kept ?? batchesOf(inner, bytes)];
  }
}

function spilled(batches: Iterable<Rows>, file: SpillFile): Iterable<Rows> {
  const keep = (column: ArrayBufferView): (() => ArrayBufferLike) => {
    const { offset, length } = file.append(new Uint8Array(column.buffer, column.byteOffset, column.byteLength));
    return () => file.read(offset, length).buffer;
  };
  const readers = Array.from(batches, ({ rows, columns: { width, target, ...columns } }) => {
    const [numbers, labels, starts] = [keep(columns.numbers), keep(columns.labels), keep(columns.starts)];
    return (): Rows =>
      new Block(rows, {
        width,
        target,
        numbers: new Float64Array(numbers()),
        labels: new Uint8Array(labels()),
        starts: new Int32Array(starts()),
      });
  });
  return {
    *[Symbol.iterator]() {
      for (const read of readers) yield read();
    },
  };
}
