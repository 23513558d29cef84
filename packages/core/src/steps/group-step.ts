import type { Pair } from '../model/partitioner.ts';
import { byKey, type KeyedTable } from '../spill/by-key.ts';
import { type Batches, generateBatches } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { type Groups, GroupTable } from './group-table.ts';

const valuesOf = ({ starts, values }: Groups, key: number): unknown[] => values.slice(starts[key], starts[key + 1]);

class CogroupTable extends GroupTable implements KeyedTable<Pair> {
  results(): Batches<Pair> {
    const { keys } = this.index;
    const sides = Array.from({ length: this.heldSides }, (_, side) => this.takeGroups(side));
    if (sides.length === 1) return generateBatches(keys.length, (key) => [keys[key], valuesOf(sides[0], key)]);
    return generateBatches(keys.length, (key) => [keys[key], sides.map((side) => valuesOf(side, key))]);
  }

  heaviest(): { key: unknown; remedy: string } {
    const remedy = 'Use reduceByKey or aggregateByKey, or repartitionAndSortWithinPartitions to read them one by one';
    return { key: this.heaviestKey(), remedy };
  }
}

/** With one input, gives `[key, values]`. With several, `[key, [values of the first, values of the second, …]]`. */
export class GroupStep implements Step<Pair, Pair> {
  compute(inputs: Batches<Pair>[], task: StepTask): Batches<Pair> {
    return byKey(inputs, () => new CogroupTable(inputs.length, task), task);
  }
}
