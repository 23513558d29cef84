// Before a sort, a sample of the keys shows where to cut them into ranges.
import type { Lineage } from '../model/lineage.ts';
import { keyOf, type Pair } from '../model/partitioner.ts';
import type { Step, StepTask } from '../model/step.ts';
import { type Batches, Records } from '../values/batches.ts';
import { randomFor, reservoir, type Sample } from '../values/random.ts';
import { ConcatStep } from './partition-steps.ts';
import { FilterStep, FlatMapStep, MapStep } from './record-steps.ts';

/** The stride doubles each time that this many batches, and records, have been seen. */
const BATCHES_PER_STRIDE = 8;
const RECORDS_PER_STRIDE = 2000;
const MAX_STRIDE = 32;

/** Whether each record of `last` comes from one record of its stage's input, so that some input can be left out. */
export function canBeSkimmed(last: Lineage): boolean {
  const nodes = new Set([last]);
  for (const { cache, layout } of nodes) {
    if (cache || layout.dependencies.length === 0) continue;
    if (![MapStep, FilterStep, FlatMapStep, ConcatStep].some((kind) => layout.step instanceof kind)) return false;
    for (const { kind, parent } of layout.dependencies) if (kind === 'narrow') nodes.add(parent);
  }
  return true;
}

/** Gives a sample for each stride at which it has read, whose `count` includes what was left out. */
export class KeySampleStep implements Step<Pair, Sample<unknown>> {
  constructor(
    private readonly size: number,
    private readonly skims: boolean,
  ) {}

  *compute([input]: Batches<Pair>[], task: StepTask): Batches<Sample<unknown>> {
    const random = randomFor(0, task.partition);
    const batches = input[Symbol.iterator]();
    let ended = false;
    function* stretch(isLast: boolean): Batches<Pair> {
      for (let seen = 0, records = 0; isLast || seen < BATCHES_PER_STRIDE || records < RECORDS_PER_STRIDE; seen++) {
        const { done, value } = batches.next();
        if (done) return void (ended = true);
        records += value.length;
        yield value;
      }
    }
    for (let stride = 1; !ended; stride *= 2) {
      task.skimmer.stride = stride;
      const { count, kept } = reservoir(new Records(stretch(!this.skims || stride === MAX_STRIDE)), this.size, random);
      yield [{ count: count * stride, kept: kept.map(keyOf) }];
    }
  }
}
