// reduceByKey and its kin: one running total, the combiner, for each key.
import { keyOf, type Pair } from '../model/partitioner.ts';
import { byKey, type KeyedTable } from '../spill/by-key.ts';
import type { PairBatch } from '../spill/pair-batch.ts';
import { PlainPairs } from '../spill/plain-pairs.ts';
import { type Batches, generateBatches } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { KeyTable } from '../values/key-table.ts';
import { Combiners } from './combiners.ts';
import { MapStep } from './record-steps.ts';

export interface Aggregator<V = unknown, C = unknown> {
  /** Missing when a value is its own combiner. */
  create?: (value: V) => C;
  add: (combiner: C, value: V) => C;
  merge: (a: C, b: C) => C;
}

const COMBINERS = 0;
const VALUES = 1;

class CombineTable implements KeyedTable<Pair> {
  readonly heldSides = 2;
  private readonly index: KeyTable;
  private readonly combiners = new Combiners();

  constructor(
    private readonly aggregator: Aggregator,
    private readonly task: StepTask,
  ) {
    this.index = new KeyTable(task.memory);
  }

  get keyCount(): number {
    return this.combiners.count;
  }

  get bytes(): number {
    return this.index.bytes + this.combiners.bytes;
  }

  add(batch: PairBatch, side: number): void {
    const { index, combiners } = this;
    const { create, add, merge } = this.aggregator;
    const entries = index.number(batch, 'add');
    const values = batch.values();
    try {
      if (side === VALUES) combiners.addAll(entries, values, create, add);
      else combiners.addAll(entries, values, undefined, merge);
    } catch (error) {
      throw this.task.failure(error, [batch.keyAt(combiners.position), values[combiners.position]]);
    }
  }

  *unload(side: number): Iterable<PairBatch> {
    if (side === COMBINERS) for (const batch of this.results()) yield PlainPairs.of(batch, this.task);
  }

  results(): Batches<Pair> {
    const { keys } = this.index;
    return generateBatches(keys.count, (entry) => [keys.at(entry), this.combiners.at(entry)]);
  }

  heaviest(): { key: unknown; remedy: string } {
    return {
      key: this.index.keys.at(this.combiners.largest.entry),
      remedy: 'Keep a summary of them, not the values themselves',
    };
  }
}

/** Before a shuffle: combines what fits. A full table is simply sent on, since the reducer merges anyway. */
export class PartialCombineStep implements Step<Pair, Pair> {
  constructor(private readonly aggregator: Aggregator) {}

  *compute([input]: Batches<Pair>[], task: StepTask): Batches<Pair> {
    let table = new CombineTable(this.aggregator, task);
    let added = 0;
    let toPass = 0;
    for (const batch of input) {
      if (toPass > 0) {
        toPass -= batch.length;
        yield* this.uncombined(batch, task);
        continue;
      }
      table.add(PlainPairs.of(batch, task), VALUES);
      added += batch.length;
      if (table.bytes <= task.memory / 2) continue;
      // Where keys hardly repeat, the table is all cost. Go without it for a while, and then try again.
      if (table.keyCount > 0.9 * added) toPass = 8 * added;
      yield* table.results();
      table = new CombineTable(this.aggregator, task);
      added = 0;
    }
    yield* table.results();
  }

  private uncombined(batch: Pair[], task: StepTask): Batches<Pair> {
    const { create } = this.aggregator;
    return create
      ? new MapStep((pair: Pair): Pair => [keyOf(pair), create(pair[1])]).compute([[batch]], task)
      : [batch];
  }
}

/** Where all the records of a key are together: gives each key's final combiner. */
export class CombineStep implements Step<Pair, Pair> {
  constructor(
    private readonly aggregator: Aggregator,
    private readonly receives: 'combiners' | 'values',
  ) {}

  compute([input]: Batches<Pair>[], task: StepTask): Batches<Pair> {
    const sides = this.receives === 'combiners' ? [input, []] : [[], input];
    return byKey(sides, () => new CombineTable(this.aggregator, task), task);
  }
}
