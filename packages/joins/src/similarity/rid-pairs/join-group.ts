import type { Task } from 'kindling';
import { flatMap } from 'ix/iterable/operators/flatmap';
import { workingMemory } from '../../sizing.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { type Batch, batchJoins } from './batches.ts';
import { emptyHeaps } from './best-partners.ts';
import { noOutcomes, type Outcomes, OUTCOMES } from './outcomes.ts';
import { BLOCK_BYTES, type Paired, type PairBlock, takePairs, withSummary } from './pair-blocks.ts';
import { type Plan, usePlan } from './plan.ts';
import type { Routed } from './route-records.ts';

export interface JoinSettings {
  /** Whether the pairs are between two files. */
  twoSides: boolean;
  /** Whether the outcomes count each pair once, and not each time that it is compared. That is much slower. */
  eachPairOnce: boolean;
}

/** Finds the pairs that are one group's to report. */
export function joinGroup(parcels: Iterable<Routed>, plan: Plan, settings: JoinSettings, task: Task): Iterable<Paired> {
  const outcomes = noOutcomes();
  const pairsOf = flatMap((batches: [Batch, Batch?]) => joinBatches(batches, plan, settings, task, outcomes));
  return withSummary(pairsOf(batchJoins(parcels, settings.twoSides, task)), task, outcomes);
}

/** Joins a batch with itself or with another, and adds to the outcomes. */
export function* joinBatches(
  [first, second]: [Batch, Batch?],
  plan: Plan,
  { twoSides, eachPairOnce }: JoinSettings,
  { partition: group, memory }: Pick<Task, 'partition' | 'memory'>,
  outcomes: Outcomes,
): Generator<PairBlock> {
  using bench = Workbench.borrow();
  const { kernels } = bench;
  const { slice, slices } = plan.groups[group];
  usePlan(bench, plan);
  kernels.setJoin(plan.d, plan.best ?? 0, twoSides, eachPairOnce);
  kernels.setGroup(group, slice, slices);

  const pairs = bench.bytes(2 * BLOCK_BYTES);
  const records = bench.bytes();
  for (const read of first) records.append(read());
  const secondSet = second ? records.size : 0;
  for (const read of second ?? []) records.append(read());
  kernels.indexRecords(records.handle, secondSet, pairs.handle, workingMemory(memory) / 3);

  while (kernels.findMorePairs()) {
    if (pairs.size >= BLOCK_BYTES) yield* takePairs(pairs);
    // The thresholds stay as they are, and the merge that follows drops the pairs that are beaten later.
    if (plan.best && kernels.bytesInHeaps() > workingMemory(memory) / 4) yield* emptyHeaps(kernels, pairs);
  }
  yield* plan.best ? emptyHeaps(kernels, pairs) : takePairs(pairs);
  OUTCOMES.forEach((outcome, i) => (outcomes[outcome] += kernels.outcomeCount(i)));
}
