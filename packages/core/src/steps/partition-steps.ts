// The steps that see a partition whole.
import { concatAll } from 'ix/iterable/operators/concatall';
import { sum } from 'ix/iterable/sum';
import { KindlingError } from '../errors.ts';
import { RecordBuffer } from '../spill/record-buffer.ts';
import { type Batches, batchesOf, generateBatches, Records } from '../values/batches.ts';
import type { Step, StepTask, Task } from '../model/step.ts';
import { checkIterable } from './record-steps.ts';
import { ReuseWatch } from './reuse-watch.ts';

/** What a function given to `mapPartitions` may return. */
export type PartitionResult<U> = Iterable<U> | AsyncIterable<U> | Promise<Iterable<U>>;

export class PartitionStep<T, U> implements Step<T, U> {
  constructor(private readonly fn: (records: Iterable<T>, task: Task) => PartitionResult<U>) {}

  compute([input]: Batches<T>[], task: StepTask): Promise<Batches<U>> {
    const { fn } = this;
    const records = new Records(input);
    return batchesFrom(() => fn(records, task), [records], task);
  }
}

export class ZipPartitionsStep<A, B, U> implements Step<unknown, U> {
  constructor(private readonly fn: (left: Iterable<A>, right: Iterable<B>, task: Task) => PartitionResult<U>) {}

  compute(inputs: Batches<unknown>[], task: StepTask): Promise<Batches<U>> {
    const { fn } = this;
    const [left, right] = inputs.map((input) => new Records(input));
    return batchesFrom(() => fn(left as Records<A>, right as Records<B>, task), [left, right], task);
  }
}

/** Runs the user's function. If it fails, the record to blame is the one that it read last. */
async function batchesFrom<U>(
  call: () => PartitionResult<U>,
  inputs: Records<unknown>[],
  task: StepTask,
): Promise<Batches<U>> {
  const failure = (error: unknown): Error => task.failure(error, ...inputs[0].current);
  const watch = new ReuseWatch('mapPartitions', task);
  function* guarded(batches: Batches<U>): Batches<U> {
    try {
      yield* batches;
    } catch (error) {
      throw failure(error);
    } finally {
      for (const records of inputs) records.close();
    }
  }
  try {
    const result = await call();
    return guarded(
      isAsyncIterable(result)
        ? await awaitAll(result, watch, task)
        : batchesOf(checkIterable('mapPartitions', result), watch),
    );
  } catch (error) {
    throw failure(error);
  }
}

const isAsyncIterable = <U>(value: unknown): value is AsyncIterable<U> => Symbol.asyncIterator in Object(value);

const WATCHED_RESULTS = 16;

/** Partitions are read synchronously, so what comes asynchronously is gathered before the next step begins. */
async function awaitAll<U>(results: AsyncIterable<U>, watch: ReuseWatch, task: StepTask): Promise<Batches<U>> {
  const buffer = new RecordBuffer<U>(task);
  const first: U[] = [];
  for await (const result of results) {
    if (first.length === 0) watch.begin(result);
    if (first.length < WATCHED_RESULTS && first.push(result) === WATCHED_RESULTS) watch.end(first);
    buffer.push(result);
  }
  watch.end(first);
  return buffer;
}

/** Its inputs one after another: all that a shuffle's reader, a union or a coalesce has to do. */
export class ConcatStep<T> implements Step<T, T> {
  compute(inputs: Batches<T>[]): Batches<T> {
    return concatAll<T[]>()(inputs);
  }
}

export class CountStep implements Step<unknown, number> {
  *compute([input]: Batches<unknown>[]): Batches<number> {
    yield [sum(input, { selector: (batch) => batch.length })];
  }
}

export class TakeStep<T> implements Step<T, T> {
  constructor(private readonly count: number) {}

  *compute([input]: Batches<T>[]): Batches<T> {
    let wanted = this.count;
    for (const batch of input) {
      yield batch.slice(0, wanted);
      if ((wanted -= batch.length) <= 0) return;
    }
  }
}

/** Pairs each record with a number: `first`, `first + stride`, … */
export class NumberingStep<T> implements Step<T, [T, number], number> {
  constructor(private readonly stride: number) {}

  *compute([input]: Batches<T>[], _task: StepTask, first: number): Batches<[T, number]> {
    let next = first - this.stride;
    for (const batch of input) yield batch.map((record) => [record, (next += this.stride)]);
  }
}

export class ZipStep implements Step<unknown, unknown> {
  *compute([left, right]: Batches<unknown>[]): Batches<unknown> {
    const partners = new Records(right);
    const uneven = (): Error =>
      new KindlingError('zip needs as many records in each partition of both RDDs. Join on zipWithIndex instead.');
    try {
      for (const batch of left) {
        yield batch.map((record) => {
          const partner = partners.next();
          if (partner.done) throw uneven();
          return [record, partner.value];
        });
      }
      if (!partners.next().done) throw uneven();
    } finally {
      partners.close();
    }
  }
}

export class CartesianStep implements Step<unknown, unknown> {
  *compute([left, right]: Batches<unknown>[], task: StepTask): Batches<unknown> {
    const rights = new RecordBuffer<unknown>(task);
    for (const batch of right) rights.add(batch);
    for (const a of left) {
      for (const b of rights) {
        yield* generateBatches(a.length * b.length, (i) => [a[Math.floor(i / b.length)], b[i % b.length]]);
      }
    }
  }
}
