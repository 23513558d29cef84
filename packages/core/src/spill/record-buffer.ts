import type { ByteRange, SpillFile } from '@kindling/io';
import { map } from 'ix/iterable/operators/map';
import { BATCH_RECORDS } from '../values/batches.ts';
import type { Task } from '../model/step.ts';
import { encodeRecords, type FramePieces, Frames, lengthOf, piecesToWrite } from '../values/frames.ts';
import { sizeOf, sizeOfAll } from '../values/size.ts';

/** Batches in a spill file, which may hold other runs too. They can be read any number of times. */
export class Run<T> extends Frames<T> {
  constructor(
    private readonly file: SpillFile,
    private readonly ranges: ByteRange[] = [],
  ) {
    super(map(({ offset, length }: ByteRange) => file.read(offset, length))(ranges));
  }

  add(batch: T[]): void {
    this.addFrame(encodeRecords(batch));
  }

  addFrame(frame: FramePieces): void {
    this.ranges.push({ offset: this.file.size, length: lengthOf(frame) });
    for (const piece of piecesToWrite(frame)) this.file.append(piece);
  }
}

const OPEN_BATCH_BYTES = 256 * 1024;

/** Holds records in order: in memory as far as half of the task's share goes, and then on disk. */
export class RecordBuffer<T> implements Iterable<T[]> {
  private readonly held: T[][] = [];
  private heldBytes = 0;
  private spilled?: Run<T>;
  private open: T[] = [];
  private openBytes = 0;

  constructor(private readonly task: Task) {}

  add(batch: T[]): void {
    this.heldBytes += sizeOfAll(batch);
    if (this.heldBytes <= this.task.memory / 2) this.held.push(batch);
    else (this.spilled ??= new Run(this.task.spillFile())).add(batch);
  }

  push(record: T): void {
    this.openBytes += sizeOf(record);
    if (this.open.push(record) < BATCH_RECORDS && this.openBytes < OPEN_BATCH_BYTES) return;
    this.add(this.open);
    this.open = [];
    this.openBytes = 0;
  }

  *[Symbol.iterator](): Iterator<T[]> {
    yield* this.held;
    yield* this.spilled ?? [];
    yield this.open;
  }
}
