import { type Amount, type Batches, Block, type Parcel, type Show, TextChunk, type TracedRecord } from '@kindling/core';
import { isBulk } from './rows.ts';

/** A traced record, and its place in its partition. */
export interface Mark {
  position: number;
  /** For finding it again. It is not shown from here, since a later step may change it. */
  record: unknown;
  rows: TracedRecord[];
}

/** Watches a partition go by: it counts all the records, and marks some. */
export abstract class Tap {
  /** By position. */
  readonly marks: Mark[] = [];
  readonly amount: Amount = { count: 0, unit: 'record' };
  /** Whether every record so far is marked. */
  complete = true;
  show?: Show;
  onBatch?: (batch: unknown[]) => void;
  /** The batch that went by last, and the position of its first record. */
  batch: unknown[] = [];
  start = 0;
  end = 0;

  *watch(batches: Batches<unknown>): Batches<unknown> {
    for (const batch of batches) {
      this.batch = batch;
      this.start = this.end;
      this.end += batch.length;
      this.count(batch);
      this.mark(batch);
      this.onBatch?.(batch);
      yield batch;
    }
  }

  marksBetween(start: number, end: number): Mark[] {
    if (this.marks.length === 0 || this.marks.at(-1)!.position < start) return [];
    return this.marks.filter(({ position }) => position >= start && position < end);
  }

  protected abstract mark(batch: unknown[]): void;

  private count(batch: unknown[]): void {
    const { amount } = this;
    // A block ends its batch, so no other record need be looked at.
    if (!isBulk(batch.at(-1))) return void (amount.count += batch.length);
    amount.unit = batch.at(-1) instanceof Block ? 'row' : 'byte';
    for (const record of batch) {
      amount.count += record instanceof Block ? record.rows : record instanceof TextChunk ? record.bytes.length : 1;
    }
  }
}

/** Reads a store, and knows by their positions the records that an earlier stage marked. */
export class ArrivalTap extends Tap {
  private next = 0;

  constructor(
    private readonly expected: Parcel[],
    complete: boolean,
  ) {
    super();
    this.complete = complete;
  }

  protected mark(batch: unknown[]): void {
    for (; this.next < this.expected.length && this.expected[this.next].position < this.end; this.next++) {
      const { position, rows } = this.expected[this.next];
      this.marks.push({ position, record: batch[position - this.start], rows });
    }
  }
}
