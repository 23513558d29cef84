// An external merge sort: what fits is sorted in memory, full loads go to disk as runs, and the runs are merged.
import type { SpillFile } from '@kindling/io';
import { keyOf, type Pair } from '../model/partitioner.ts';
import { merge } from '../spill/merge.ts';
import { Run } from '../spill/record-buffer.ts';
import { type Batches, generateBatches, Records } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { compareKeys } from '../values/order.ts';
import { randomFor, reservoir, type Sample } from '../values/random.ts';
import { sizeOfAll } from '../values/size.ts';
import { sortedOrder } from '../values/sort-keys.ts';

/** The sort's own arrays. */
const BYTES_PER_RECORD = 24;
/** A merge holds one batch of each run, so too many runs are first merged into fewer. */
const MAX_RUNS = 64;

export class KeySampleStep implements Step<Pair, Sample<unknown>> {
  constructor(private readonly size: number) {}

  compute([input]: Batches<Pair>[], task: StepTask): Batches<Sample<unknown>> {
    const { count, kept } = reservoir(new Records(input), this.size, randomFor(0, task.partition));
    return [[{ count, kept: kept.map(keyOf) }]];
  }
}

export class SortStep implements Step<Pair, Pair> {
  constructor(private readonly ascending: boolean) {}

  *compute([input]: Batches<Pair>[], task: StepTask): Batches<Pair> {
    let file: SpillFile | undefined;
    const spill = (batches: Batches<Pair>): Run<Pair> => {
      const run = new Run<Pair>((file ??= task.spillFile()));
      for (const batch of batches) run.add(batch);
      return run;
    };
    let runs: Batches<Pair>[] = [];
    let load = new Load();
    for (const batch of input) {
      load.add(batch);
      if (load.bytes <= task.memory) continue;
      runs.push(spill(load.sorted(this.ascending)));
      load = new Load();
      if (runs.length === MAX_RUNS) runs = [spill(this.merge(runs))];
    }
    const last = load.sorted(this.ascending);
    yield* runs.length === 0 ? last : this.merge([...runs, last]);
  }

  private merge(runs: Batches<Pair>[]): Batches<Pair> {
    const direction = this.ascending ? 1 : -1;
    return merge(runs, (a, b) => direction * compareKeys(a[0], b[0]));
  }
}

/** As many pairs as fit. Keys and values are held apart, so that the pairs themselves die young. */
class Load {
  bytes = 0;
  private readonly keys: unknown[] = [];
  private readonly values: unknown[] = [];

  add(batch: Pair[]): void {
    const start = this.keys.length;
    for (let i = 0; i < batch.length; i++) {
      this.keys.push(keyOf(batch[i]));
      this.values.push(batch[i][1]);
    }
    this.bytes +=
      sizeOfAll(this.keys.slice(start)) + sizeOfAll(this.values.slice(start)) + batch.length * BYTES_PER_RECORD;
  }

  sorted(ascending: boolean): Batches<Pair> {
    const { keys, values } = this;
    const order = sortedOrder(keys, ascending);
    return generateBatches(order.length, (i) => [keys[order[i]], values[order[i]]]);
  }
}
