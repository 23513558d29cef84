// How far a task has come, judged by how much of its input it has read.
import type { Slice, StageCode, StorePartition, TaskHost, TaskOrder } from '../model/backend.ts';
import type { Batches } from '../values/batches.ts';

const REPORT_MS = 100;

const isInput = (slice: Slice): boolean => 'store' in slice || slice.inputs.length === 0;

/** It does nothing unless the driver has asked for progress. */
export class TaskProgress {
  private readonly wanted: boolean;
  private readonly inputs: number;
  /** For each input, the fraction that will have been read at the end of its current batch. */
  private readonly ahead = new Map<Slice, number>();
  /** The sum of the fractions of all inputs that have been passed on. */
  private done = 0;
  private reportedAt = Date.now();

  constructor(
    code: StageCode,
    order: TaskOrder,
    private readonly host: TaskHost,
  ) {
    this.wanted = Boolean(code.progress && host.progress);
    this.inputs = order.slices.filter(isInput).length;
  }

  note(slice: Slice, fraction: number): void {
    if (fraction >= 0) this.ahead.set(slice, Math.min(1, fraction));
  }

  *frames(slice: StorePartition): Iterable<Uint8Array> {
    const total = this.wanted ? this.host.bytesIn?.(slice) : undefined;
    let read = 0;
    for (const frame of this.host.read(slice)) {
      if (total) this.note(slice, (read += frame.length) / total);
      yield frame;
    }
  }

  watch<T>(slice: Slice, batches: Batches<T>): Batches<T> {
    return this.wanted && isInput(slice) ? this.inPieces(slice, batches) : batches;
  }

  /** A slow function may take minutes over one batch. So batches are cut into pieces, which grow while they are quick. */
  private *inPieces<T>(slice: Slice, batches: Batches<T>): Batches<T> {
    let passed = 0;
    let length = 1;
    for (const batch of batches) {
      const total = batch.length;
      const share = (this.ahead.get(slice) ?? 0) - passed;
      for (let start = 0; start < total;) {
        const piece = start === 0 && length >= total ? batch : batch.slice(start, start + length);
        const count = piece.length;
        const startedAt = Date.now();
        yield piece;
        if (Date.now() - startedAt < REPORT_MS / 2) length = Math.min(2 ** 30, length * 2);
        start += count;
        this.advance((share * count) / total);
      }
      if (total > 0) passed += share;
    }
    this.advance(1 - passed);
  }

  private advance(fraction: number): void {
    this.done += fraction;
    if (Date.now() - this.reportedAt < REPORT_MS) return;
    this.reportedAt = Date.now();
    this.host.progress!(Math.min(1, this.done / this.inputs));
  }
}
