import { Block, type Task } from 'kindling';
import { PAIR_BYTES } from '../../rows.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { type Batch, batchJoins } from './batches.ts';
import { noOutcomes, type Outcomes, OUTCOMES } from './outcomes.ts';
import { type Paired, type PairBlock, withSummary } from './pair-blocks.ts';
import { type Plan, usePlan } from './plan.ts';
import type { Routed } from './route-records.ts';

export interface JoinSettings {
  /** Whether the pairs are between two files. */
  twoSides: boolean;
  /** Whether the outcomes count each pair once, and not each time that it meets. That is much slower. */
  eachPairOnce: boolean;
}

const BLOCK_BYTES = 256 * 1024;

/** Finds the pairs that are one group's to report. */
export function joinGroup(parcels: Iterable<Routed>, plan: Plan, settings: JoinSettings, task: Task): Iterable<Paired> {
  const outcomes = noOutcomes();
  function* pairs(): Generator<PairBlock> {
    for (const batches of batchJoins(parcels, settings.twoSides, task)) {
      yield* joinBatches(batches, plan, task.partition, settings.eachPairOnce, outcomes);
    }
  }
  return withSummary(pairs(), task, outcomes);
}

/** Joins a batch with itself or with another, and adds to the outcomes. */
export function* joinBatches(
  [first, second]: [Batch, Batch?],
  plan: Plan,
  group: number,
  eachPairOnce: boolean,
  outcomes: Outcomes,
): Generator<PairBlock> {
  using bench = Workbench.borrow();
  const { kernels } = bench;
  const { slice, slices } = plan.groups[group];
  const pairs = bench.bytes(2 * BLOCK_BYTES);
  usePlan(bench, plan);
  kernels.openVerifier(pairs.handle, plan.d, group - slice, slice, eachPairOnce);

  const records = bench.bytes();
  for (const read of first) records.append(read());
  const secondSet = second ? records.size : 0;
  for (const read of second ?? []) records.append(read());
  kernels.indexRecords(records.handle, secondSet, slice, slices);

  for (let more = true; more;) {
    more = kernels.findMorePairs() === 1;
    if (pairs.size < (more ? BLOCK_BYTES : 1)) continue;
    yield new Block(pairs.size / PAIR_BYTES, { kind: 'pairs', bytes: pairs.view() });
    pairs.clear();
  }
  OUTCOMES.forEach((outcome, i) => (outcomes[outcome] += kernels.outcomeCount(i)));
}
