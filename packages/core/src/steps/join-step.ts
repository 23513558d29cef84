// A hash join: the right side is held in a table, and the left streams past it.
import type { Pair } from '../model/partitioner.ts';
import { byKey, type KeyedTable } from '../spill/by-key.ts';
import type { Groups } from '../spill/held-pairs.ts';
import { type PairBatch, pairBatchesOf } from '../spill/pair-batch.ts';
import { type Batches, batchesOf } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { GroupTable } from './group-table.ts';
import { Probe } from './probe.ts';

/** Whose records stay in the result although they have no partner. */
export interface Outer {
  left: boolean;
  right: boolean;
}

class JoinTable extends GroupTable implements KeyedTable<Pair> {
  constructor(
    private readonly outer: Outer,
    task: StepTask,
  ) {
    super(1, task);
  }

  /** A value of the right side may have many partners, so it is decoded once, and held decoded. */
  override add(batch: PairBatch, side: number): void {
    this.hold(batch, side, 'decoded');
  }

  *results([lefts]: Batches<Pair>[]): Batches<Pair> {
    const { pairs, keyNumbers } = this.take(0);
    const rights = pairs.arrange(keyNumbers, this.keyCount);
    const matched = new Uint8Array(this.keyCount);
    for (const batch of pairBatchesOf(lefts, this.task)) {
      const probe = new Probe(batch, this.index.number(batch, 'find'), rights, this.outer.left);
      if (this.outer.right) for (const found of probe.keyNumbers) if (found >= 0) matched[found] = 1;
      while (!probe.isDone) yield probe.nextBatch();
    }
    if (this.outer.right) yield* batchesOf(this.unmatched(rights, matched));
  }

  heaviest(): { key: unknown; remedy: string } {
    return {
      key: this.heaviestKey(),
      remedy: 'A join holds its right side, so put the side with the crowded key on the left',
    };
  }

  private *unmatched({ starts, values }: Groups, matched: Uint8Array): Iterable<Pair> {
    for (let found = 0; found < matched.length; found++) {
      if (matched[found]) continue;
      const key = this.index.keys.at(found);
      for (let right = starts[found]; right < starts[found + 1]; right++) yield [key, [null, values[right]]];
    }
  }
}

export class JoinStep implements Step<Pair, Pair> {
  constructor(private readonly outer: Outer) {}

  compute([left, right]: Batches<Pair>[], task: StepTask): Batches<Pair> {
    return byKey([right, left], () => new JoinTable(this.outer, task), task);
  }
}
