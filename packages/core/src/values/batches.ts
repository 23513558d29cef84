import { Block } from './block.ts';
import { sizeOf } from './size.ts';

/** A partition in flight: lazy, read once, in arrays that a plain loop runs over. The reader owns each array. */
export type Batches<T> = Iterable<T[]>;

export const BATCH_RECORDS = 1024;
const BATCH_BYTES = 256 * 1024;

/** How many records like this one make a batch: about a thousand, and fewer if they are large. */
export function batchLengthFor(record: unknown): number {
  return Math.min(BATCH_RECORDS, Math.ceil(BATCH_BYTES / (1 + sizeOf(record))));
}

/**
 * An array for any values. V8 would start it as one of small integers, and copy it when a fraction or an object is
 * stored, and again for each batch.
 */
export function emptyArray<T>(length: number): T[] {
  const array = new Array<unknown>(Math.max(1, length));
  array[0] = null;
  if (length === 0) array.length = 0;
  return array as T[];
}

/** Is shown the first record of each batch as soon as it is made, and then the whole batch. */
export interface BatchWatch {
  begin(record: unknown): void;
  end(batch: unknown[]): void;
}

export function* batchesOf<T>(records: Iterable<T>, watch?: BatchWatch): Batches<T> {
  let batch: T[] = [];
  // The first batches are short, so that `take` does not make a generator run far ahead.
  let longest = 1;
  let length = 1;
  for (const record of records) {
    if (batch.length === 0 && length > 1) watch?.begin(record);
    if (batch.push(record) < length && !(record instanceof Block)) continue;
    longest = Math.min(BATCH_RECORDS, longest * 4);
    length = record instanceof Block ? 1 : Math.min(longest, batchLengthFor(record));
    watch?.end(batch);
    yield batch;
    batch = [];
  }
  watch?.end(batch);
  if (batch.length > 0) yield batch;
}

/** The records made by `recordAt(0)` up to `recordAt(count - 1)`. */
export function* generateBatches<T>(count: number, recordAt: (index: number) => T): Batches<T> {
  for (let next = 0; next < count;) {
    const batch = [recordAt(next++)];
    const end = Math.min(count, next + batchLengthFor(batch[0]) - 1);
    while (next < end) batch.push(recordAt(next++));
    yield batch;
  }
}

/** The records of the batches one by one. Written by hand, as a generator takes several times as long for each. */
export class Records<T> implements IterableIterator<T> {
  private readonly batches: Iterator<T[]>;
  private batch: T[] = [];
  private index = 0;

  constructor(batches: Batches<T>) {
    this.batches = batches[Symbol.iterator]();
  }

  /** The record that was read last, if the reader is still at it. */
  get current(): [T] | [] {
    return this.index > 0 ? [this.batch[this.index - 1]] : [];
  }

  next(): IteratorResult<T> {
    while (this.index === this.batch.length) {
      const { done, value } = this.batches.next();
      this.batch = done ? [] : value;
      this.index = 0;
      if (done) return { done, value: undefined };
    }
    return { done: false, value: this.batch[this.index++] };
  }

  /** Lets the steps before this one close their files. It is not `return`, so a `break` does not end the records. */
  close(): void {
    this.batches.return?.();
  }

  [Symbol.iterator](): this {
    return this;
  }
}
