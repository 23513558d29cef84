import { Block } from '../values/block.ts';
import { encodeRecords, type FramePieces } from '../values/frames.ts';
import { escape } from '../values/msgpack.ts';
import { sizeOfAll } from '../values/size.ts';
import type { Route, StepTask } from '../model/step.ts';

export type FrameSink = (partition: number, frame: FramePieces, records: unknown[]) => void;

/** Records wait only until frames are worth writing, so that they are garbage while that is still cheap. */
const WAITING_BYTES = { least: 512 * 1024, perPartition: 64 * 1024 };

/** Sorts records into partitions and encodes them as frames, keeping their order within each partition. */
export class FrameWriter {
  private readonly waiting: (unknown[] | undefined)[];
  /** The partitions for which records wait, which may be few of thousands. */
  private readonly begun: number[] = [];
  private readonly capacity: number;
  private waitingBytes = 0;

  constructor(
    partitions: number,
    private readonly task: StepTask,
    private readonly sink: FrameSink,
  ) {
    this.waiting = new Array(partitions);
    this.capacity = Math.min(task.memory / 4, WAITING_BYTES.least + partitions * WAITING_BYTES.perPartition);
  }

  /** Routes the batch. With no route, all goes to the first partition. */
  add<T>(batch: T[], route?: Route<T>): void {
    let record: T | undefined;
    try {
      for (let i = 0; i < batch.length; i++) {
        record = batch[i];
        const partition = route ? route.partitionOf(record, this.task.partition) : 0;
        if (record instanceof Block) this.writeBlock(partition, record);
        else (this.waiting[partition] ?? this.begin(partition)).push(record);
      }
    } catch (error) {
      throw this.task.failure(error, record);
    }
    if (record instanceof Block && batch.length === 1) return;
    this.waitingBytes += sizeOfAll(batch);
    if (this.waitingBytes > this.capacity) this.flush();
  }

  flush(): void {
    for (const partition of this.begun.splice(0)) this.flushPartition(partition);
    this.waitingBytes = 0;
  }

  private begin(partition: number): unknown[] {
    this.begun.push(partition);
    return (this.waiting[partition] = []);
  }

  /** A block cannot wait: its memory may be used again for the next one. */
  private writeBlock(partition: number, block: Block): void {
    this.flushPartition(partition);
    this.sink(partition, encodeRecords([block]), [block]);
  }

  private flushPartition(partition: number): void {
    const records = this.waiting[partition];
    if (!records) return;
    this.waiting[partition] = undefined;
    this.sink(partition, this.encode(records), records);
  }

  private encode(records: unknown[]): FramePieces {
    try {
      return encodeRecords(records);
    } catch (error) {
      throw this.task.failure(error, ...(records.filter(isRefused).slice(0, 1) as [unknown] | []));
    }
  }
}

function isRefused(record: unknown): boolean {
  try {
    escape(record);
    return false;
  } catch {
    return true;
  }
}
