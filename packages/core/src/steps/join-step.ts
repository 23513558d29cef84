// A hash join: the right side is held in a table, and the left streams past it.
import type { Pair } from '../model/partitioner.ts';
import { byKey, type KeyedTable } from '../spill/by-key.ts';
import { BATCH_RECORDS, type Batches, batchesOf } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { type Groups, GroupTable } from './group-table.ts';
import { keyHashes } from './key-hashes.ts';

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

  *results([lefts]: Batches<Pair>[]): Batches<Pair> {
    const rights = this.takeGroups(0);
    const matched = new Uint8Array(this.keyCount);
    for (const batch of lefts) yield* this.probe(batch, rights, matched);
    if (this.outer.right) yield* batchesOf(this.unmatched(rights, matched));
  }

  heaviest(): { key: unknown; remedy: string } {
    return {
      key: this.heaviestKey(),
      remedy: 'A join holds its right side, so put the side with the crowded key on the left',
    };
  }

  private *probe(batch: Pair[], { starts, values }: Groups, matched: Uint8Array): Batches<Pair> {
    const keyNumbers = this.index.number(batch, keyHashes(batch, this.task), 'find');
    let joined: Pair[] = [];
    for (let i = 0; i < batch.length; i++) {
      const key = batch[i][0];
      const left = batch[i][1];
      const found = keyNumbers[i];
      if (found < 0) {
        if (this.outer.left) joined.push([key, [left, null]]);
        continue;
      }
      matched[found] = 1;
      for (let right = starts[found]; right < starts[found + 1]; right++) {
        if (joined.push([key, [left, values[right]]]) < BATCH_RECORDS) continue;
        yield joined;
        joined = [];
      }
    }
    yield joined;
  }

  private *unmatched({ starts, values }: Groups, matched: Uint8Array): Iterable<Pair> {
    for (const [found, key] of this.index.keys.entries()) {
      if (matched[found]) continue;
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
