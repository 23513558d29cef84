import { type Amount, type Batches, type Show, TextChunk, type TracedRecord } from '@kindling/core';
import { hasRows, isBulk, type ManyRows } from './rows.ts';
import type { Arrivals } from './tracer.ts';

/** How many rows each block of a task is shown as, where a `showAs` has had its say. */
export type ShownRows = WeakMap<ManyRows, number>;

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

  constructor(protected readonly shownRows: ShownRows) {}

  /** How many rows there would be, were every record traced. */
  get listable(): number | undefined {
    const { amount, marks, complete } = this;
    const listed = marks.reduce((sum, { rows }) => sum + rows.length, 0);
    if (complete) return listed;
    if (amount.unit === 'byte') return undefined;
    return amount.unit === 'row' ? Math.max(listed, amount.count) : listed + amount.count - marks.length;
  }

  rowsIn(block: ManyRows): number {
    return this.shownRows.get(block) ?? block.rows;
  }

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

  /** Notes how many rows the block at this position is shown as, if this tap is the one to know. */
  protected abstract recount(block: ManyRows, position: number): void;

  private count(batch: unknown[]): void {
    const { amount } = this;
    // A block ends its batch, so no other record need be looked at.
    if (!isBulk(batch.at(-1))) return void (amount.count += batch.length);
    amount.unit = hasRows(batch.at(-1)) ? 'row' : 'byte';
    for (const [index, record] of batch.entries()) {
      if (hasRows(record)) {
        this.recount(record, this.start + index);
        amount.count += this.rowsIn(record);
        if (this.rowsIn(record) < record.rows) amount.hidden = true;
      } else amount.count += record instanceof TextChunk ? record.bytes.length : 1;
    }
  }
}

/** Reads a store, and knows by their positions the records that an earlier stage marked. */
export class ArrivalTap extends Tap {
  private readonly expected: Arrivals['parcels'];
  private readonly recounts: Map<number, number>;
  private next = 0;

  constructor({ parcels, recounts, complete }: Arrivals, partition: number, shownRows: ShownRows) {
    super(shownRows);
    this.expected = parcels.filter((parcel) => parcel.partition === partition);
    this.recounts = new Map(
      recounts.filter((one) => one.partition === partition).map((one) => [one.position, one.rows]),
    );
    this.complete = complete;
  }

  protected recount(block: ManyRows, position: number): void {
    if (this.recounts.has(position)) this.shownRows.set(block, this.recounts.get(position)!);
  }

  protected mark(batch: unknown[]): void {
    for (; this.next < this.expected.length && this.expected[this.next].position < this.end; this.next++) {
      const { position, rows } = this.expected[this.next];
      this.marks.push({ position, record: batch[position - this.start], rows });
    }
  }
}
