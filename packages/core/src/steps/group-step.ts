import type { Pair } from '../model/partitioner.ts';
import { byKey, type KeyedTable } from '../spill/by-key.ts';
import { sizesOf } from '../spill/held-pairs.ts';
import { BATCH_RECORDS, type Batches } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { RecordReader } from '../values/record-reader.ts';
import { GroupTable } from './group-table.ts';

class CogroupTable extends GroupTable implements KeyedTable<Pair> {
  *results(): Batches<Pair> {
    const { keys } = this.index;
    const sides = Array.from({ length: this.heldSides }, (_, side) => this.valuesInTurn(side));
    for (let key = 0; key < keys.count;) {
      const batch: Pair[] = [];
      // Groups differ in size, so a batch is measured by its values.
      for (let values = 0; values < BATCH_RECORDS && key < keys.count; key++) {
        const groups = sides.length === 1 ? [sides[0](key)] : sides.map((valuesOf) => valuesOf(key));
        for (let side = 0; side < groups.length; side++) values += groups[side].length;
        batch.push([keys.at(key), sides.length === 1 ? groups[0] : groups]);
      }
      yield batch;
    }
  }

  /** Gives the values that one side has for a key. The keys must be asked for in order. */
  private valuesInTurn(side: number): (key: number) => unknown[] {
    const { pairs, keyNumbers } = this.take(side);
    if (pairs.isEncoded) {
      const sizes = sizesOf(keyNumbers, this.keyCount);
      const reader = new RecordReader(pairs.arrangeEncoded(keyNumbers, this.keyCount));
      return (key) => reader.readArray(sizes[key]);
    }
    const { starts, values } = pairs.arrange(keyNumbers, this.keyCount);
    return (key) => values.slice(starts[key], starts[key + 1]);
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
