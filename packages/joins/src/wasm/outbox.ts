import { Block, type Task } from 'kindling';
import type { Parcel } from '../blocks.ts';
import { workingMemory } from '../sizing.ts';
import type { Bytes, Workbench } from './workbench.ts';

const PARCEL_BYTES = 192 * 1024;

/** Rows on their way into a shuffle. See kernels/outbox.ts. */
export class Outbox {
  readonly rows: Bytes;
  private readonly parcel: Bytes;

  private constructor(
    private readonly bench: Workbench,
    capacity: number,
  ) {
    this.parcel = bench.bytes(320 * 1024);
    this.rows = bench.adopt(bench.kernels.openOutbox(capacity));
  }

  /** One that is full when its parcels are worth sending, or when it takes a fair part of the task's memory. */
  static forPartitions(bench: Workbench, partitions: number, task: Pick<Task, 'memory'>): Outbox {
    return new Outbox(bench, Math.min(workingMemory(task.memory) / 4, Math.max(8, partitions) * PARCEL_BYTES));
  }

  /** One with room for a reply to each of this many keys. */
  static forReplies(bench: Workbench, keys: number): Outbox {
    return new Outbox(bench, keys * 16);
  }

  /** Empties the outbox. Each parcel gets these fields too. */
  *drain<Fields extends object>(fields: Fields): Generator<Parcel<Fields>> {
    const { kernels } = this.bench;
    for (let target; (target = kernels.packParcel(this.parcel.handle)) >= 0;) {
      yield new Block(kernels.parcelRows(), { ...fields, target, bytes: this.parcel.view() });
    }
  }

  *drainIfFull<Fields extends object>(fields: Fields): Generator<Parcel<Fields>> {
    if (this.bench.kernels.outboxIsFull()) yield* this.drain(fields);
  }
}
