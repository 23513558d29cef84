import type { Route, StepTask } from '../model/step.ts';
import { Block } from '../values/block.ts';
import { encodeRecords, type FramePieces, piecesOf } from '../values/frames.ts';
import { RecordWriter } from '../values/record-writer.ts';
import { ShapeTable } from '../values/shapes.ts';
import type { EncodedPairs } from './encoded-pairs.ts';

/** `count` is the frame's records, or its block's rows. */
export type FrameSink = (partition: number, frame: FramePieces, count: number) => void;

/** A frame becomes one batch, which should be garbage before the collector first looks at it. */
export const isFullFrame = (records: number, words: number): boolean => records >= 2048 || words >= 15 * 1024;

/** Sorts records into partitions and encodes them as frames, keeping their order within each partition. */
export class FrameWriter {
  private readonly shapes = new ShapeTable();
  private readonly writers: (RecordWriter | undefined)[];
  /** The partitions that have a writer, which may be few of thousands. */
  private readonly begun: number[] = [];
  /** Each partition's part of a quarter of the task's memory. A buffer may be twice as large as what it holds. */
  private readonly mostWords: number;

  constructor(
    partitions: number,
    private readonly task: StepTask,
    private readonly sink: FrameSink,
  ) {
    this.writers = new Array(partitions);
    this.mostWords = Math.max(256, Math.floor(task.memory / 32 / partitions));
  }

  /** Routes the batch. With no route, all goes to the first partition. */
  add<T>(batch: T[], route?: Route<T>): void {
    const from = this.task.partition;
    let i = 0;
    try {
      for (; i < batch.length; i++) {
        const record = batch[i];
        const partition = route ? route.partitionOf(record, from) : 0;
        if (record instanceof Block) this.writeBlock(partition, record);
        else {
          const writer = this.writers[partition] ?? this.begin(partition);
          writer.add(record);
          if (this.isFull(writer)) this.flushPartition(partition);
        }
      }
    } catch (error) {
      throw this.task.failure(error, batch[i]);
    }
  }

  /** Moves pairs to their partitions without decoding them. */
  addEncoded(pairs: EncodedPairs, partitions: Int32Array): void {
    const { records, keyStarts } = pairs.heldWith(this.shapes);
    for (let i = 0; i < partitions.length; i++) {
      const writer = this.writers[partitions[i]] ?? this.begin(partitions[i]);
      writer.copy(records.words, keyStarts[i] - 1, keyStarts[i + 1] - 1);
      writer.count++;
      if (this.isFull(writer)) this.flushPartition(partitions[i]);
    }
  }

  flush(): void {
    for (const partition of this.begun.splice(0)) {
      this.flushPartition(partition);
      this.writers[partition] = undefined;
    }
  }

  private isFull({ count, length }: RecordWriter): boolean {
    return isFullFrame(count, length) || length >= this.mostWords;
  }

  private begin(partition: number): RecordWriter {
    this.begun.push(partition);
    return (this.writers[partition] = new RecordWriter(this.shapes));
  }

  /** A block is a frame of its own. */
  private writeBlock(partition: number, block: Block): void {
    this.flushPartition(partition);
    this.sink(partition, encodeRecords([block]), block.rows);
  }

  private flushPartition(partition: number): void {
    const writer = this.writers[partition];
    if (!writer?.count) return;
    // A buffer that one large record has stretched is not kept.
    if (writer.length > 4 * this.mostWords) this.writers[partition] = new RecordWriter(this.shapes);
    const records = writer.take();
    try {
      this.sink(partition, piecesOf(records), records.count);
    } catch (error) {
      throw this.task.failure(error);
    }
  }
}
