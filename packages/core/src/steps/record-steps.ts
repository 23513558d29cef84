// The steps that run a user's function on each record. Their loops are the engine's hottest.
import { map } from 'ix/iterable/operators/map';
import { asyncRefusal, KindlingError } from '../errors.ts';
import { BATCH_RECORDS, type Batches, batchesOf, batchLengthFor } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { kindOf } from '../values/kinds.ts';
import { ReuseWatch } from './reuse-watch.ts';

/** The promise is not going to be awaited, so its own failure must not bring the worker down first. */
export function refusePromise(operator: string, promise: Promise<unknown>): KindlingError {
  promise.catch(() => {});
  return asyncRefusal(operator);
}

export function checkIterable<T>(operator: string, result: Iterable<T>): Iterable<T> {
  if (result instanceof Promise) throw refusePromise(operator, result);
  if (typeof result?.[Symbol.iterator] === 'function') return result;
  throw new KindlingError(
    `The function given to ${operator} must return an array or another iterable, not ${kindOf(result)}.`,
  );
}

export class MapStep<T, U> implements Step<T, U> {
  constructor(private readonly fn: (record: T) => U) {}

  *compute([input]: Batches<T>[], task: StepTask): Batches<U> {
    const watch = new ReuseWatch('map', task);
    for (const batch of input) {
      // Where small records become large ones, a batch is handed on in parts.
      for (let start = 0; start < batch.length;) {
        const mapped = this.mapFrom(batch, start, watch, task);
        start += mapped.length;
        watch.end(mapped);
        yield mapped;
      }
    }
  }

  private mapFrom(batch: T[], start: number, watch: ReuseWatch, task: StepTask): U[] {
    const { fn } = this;
    let i = start;
    try {
      const first = fn(batch[i]);
      if (first instanceof Promise) throw refusePromise('map', first);
      watch.begin(first);
      const mapped = new Array<U>(Math.min(batch.length - start, batchLengthFor(first)));
      mapped[0] = first;
      for (i++; i - start < mapped.length; i++) mapped[i - start] = fn(batch[i]);
      return mapped;
    } catch (error) {
      throw task.failure(error, batch[i]);
    }
  }
}

export class FilterStep<T> implements Step<T, T> {
  constructor(private readonly test: (record: T) => unknown) {}

  compute([input]: Batches<T>[], task: StepTask): Batches<T> {
    return map((batch: T[]) => this.filter(batch, task))(input);
  }

  private filter(batch: T[], task: StepTask): T[] {
    const { test } = this;
    const kept: T[] = [];
    let i = 0;
    try {
      for (; i < batch.length; i++) {
        const verdict = test(batch[i]);
        if (verdict !== true && verdict instanceof Promise) throw refusePromise('filter', verdict);
        if (verdict) kept.push(batch[i]);
      }
      return kept;
    } catch (error) {
      throw task.failure(error, batch[i]);
    }
  }
}

export class FlatMapStep<T, U> implements Step<T, U> {
  constructor(private readonly fn: (record: T) => Iterable<U>) {}

  *compute([input]: Batches<T>[], task: StepTask): Batches<U> {
    const watch = new ReuseWatch('flatMap', task);
    for (const batch of input) {
      const cursor = { next: 0 };
      try {
        while (cursor.next < batch.length) {
          const [gathered, unread] = this.gather(batch, cursor, watch);
          watch.end(gathered);
          if (gathered.length > 0) yield gathered;
          if (unread) yield* unread;
        }
      } catch (error) {
        throw task.failure(error, batch[cursor.next - 1]);
      }
    }
  }

  /** Gathers results into one batch. It stops early at a result that is too long for one, and returns that too. */
  private gather(batch: T[], cursor: { next: number }, watch: ReuseWatch): [U[], Batches<U>?] {
    const { fn } = this;
    const gathered: U[] = [];
    let length = BATCH_RECORDS;
    while (cursor.next < batch.length && gathered.length < length) {
      const results = fn(batch[cursor.next++]);
      if (!Array.isArray(results) || results.length > BATCH_RECORDS) {
        return [gathered, batchesOf(checkIterable('flatMap', results), watch)];
      }
      if (gathered.length === 0 && results.length > 0) {
        watch.begin(results[0]);
        length = batchLengthFor(results[0]);
      }
      for (let i = 0; i < results.length; i++) gathered.push(results[i]);
    }
    return [gathered];
  }
}
