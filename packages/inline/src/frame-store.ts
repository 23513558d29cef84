// Where shuffles and caches wait for the stage that reads them: in memory or, past the budget, in one scratch file.
import { copyPieces, type FramePieces, type Scratch, SpillFile, type StorePartition } from '@kindling/core';
import { map } from 'ix/iterable/operators/map';

/** A frame's bytes, or their place in the file. */
type Frame = Uint8Array | { offset: number; length: number };

/** The frames that a task wrote, by the partition that they are for. */
export type Output = Map<number, Frame[]>;

export class FrameStore {
  /** The frames of each store, by partition, in the order of the tasks that wrote them. */
  private readonly stores = new Map<number, Output>();
  private file?: SpillFile;

  constructor(
    private freeBytes: number,
    private readonly scratch: Scratch,
  ) {}

  write(output: Output, partition: number, pieces: FramePieces): void {
    const bytes = copyPieces(pieces);
    const fits = bytes.length <= this.freeBytes;
    if (fits) this.freeBytes -= bytes.length;
    framesOf(output, partition).push(fits ? bytes : (this.file ??= new SpillFile(this.scratch.name)).append(bytes));
  }

  /** Makes the outputs of a stage's tasks readable. A cache may be filled by several stages, some partitions each. */
  add(store: number, outputs: Map<number, Output>): void {
    const whole = this.stores.get(store) ?? new Map();
    this.stores.set(store, whole);
    for (const [, output] of [...outputs].sort(([a], [b]) => a - b)) {
      for (const [partition, frames] of output) for (const frame of frames) framesOf(whole, partition).push(frame);
    }
  }

  read({ store, partition }: StorePartition): Iterable<Uint8Array> {
    const frames = this.stores.get(store)?.get(partition) ?? [];
    return map((frame: Frame) => ('offset' in frame ? this.file!.read(frame.offset, frame.length) : frame))(frames);
  }

  bytesIn({ store, partition }: StorePartition): number {
    return (this.stores.get(store)?.get(partition) ?? []).reduce((bytes, { length }) => bytes + length, 0);
  }

  discard(output: Output): void {
    for (const frame of [...output.values()].flat()) if (!('offset' in frame)) this.freeBytes += frame.length;
  }

  release(store: number): void {
    this.discard(this.stores.get(store) ?? new Map());
    this.stores.delete(store);
  }

  close(): void {
    this.stores.clear();
    this.file?.remove();
  }
}

function framesOf(output: Output, partition: number): Frame[] {
  if (!output.has(partition)) output.set(partition, []);
  return output.get(partition)!;
}
