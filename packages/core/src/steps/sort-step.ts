// An external merge sort: what fits is sorted in memory, full loads go to disk as runs, and the runs are merged.
import type { SpillFile } from '@kindling/io';
import type { Pair } from '../model/partitioner.ts';
import { merge } from '../spill/merge.ts';
import { pairBatchesOf } from '../spill/pair-batch.ts';
import { Run } from '../spill/record-buffer.ts';
import { SortLoad } from '../spill/sort-load.ts';
import { SortedPairs } from '../spill/sorted-pairs.ts';
import { piecesOf } from '../values/frames.ts';
import type { Batches } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { compareKeys } from '../values/order.ts';

/** A merge holds one batch of each run, so too many runs are first merged into fewer. */
const MAX_RUNS = 64;

export class SortStep implements Step<Pair, Pair> {
  constructor(
    private readonly ascending: boolean,
    /** What to sort by, if not the key itself. */
    private readonly by?: (key: never) => unknown,
  ) {}

  *compute([input]: Batches<Pair>[], task: StepTask): Batches<Pair> {
    let file: SpillFile | undefined;
    const spill = (batches: Batches<Pair>): Run<Pair> => {
      const run = new Run<Pair>((file ??= task.spillFile()));
      if (batches instanceof SortedPairs) for (const records of batches.encoded()) run.addFrame(piecesOf(records));
      else for (const batch of batches) run.add(batch);
      return run;
    };
    let runs: Batches<Pair>[] = [];
    const load = new SortLoad(this.ascending, this.by);
    for (const batch of pairBatchesOf(input, task)) {
      load.add(batch);
      if (load.bytes <= task.memory) continue;
      runs.push(spill(load.takeSorted()));
      if (runs.length === MAX_RUNS) runs = [spill(this.merge(runs))];
    }
    const last = load.takeSorted();
    yield* runs.length === 0 ? last : this.merge([...runs, last]);
  }

  private merge(runs: Batches<Pair>[]): Batches<Pair> {
    const { by } = this;
    const direction = this.ascending ? 1 : -1;
    if (by) return merge(runs, (a, b) => direction * compareKeys(by(a[0] as never), by(b[0] as never)));
    return merge(runs, (a, b) => direction * compareKeys(a[0], b[0]));
  }
}
