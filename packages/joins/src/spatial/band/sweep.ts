// Among sorted values, those within the band of a value stand together, and the band only moves up as the value does.
import type { Task } from 'kindling';
import { nestedBatches } from '../batches.ts';
import type { Patch } from '../listing.ts';
import type { BatchJoin } from '../matches.ts';
import { rowIds, type Rows } from '../rows.ts';

class SortedValues {
  readonly values: Float64Array;
  private rows?: Int32Array;

  constructor(readonly block: Rows) {
    this.values = block.columns.numbers.toSorted();
  }

  /** The row of each value. Only a listing needs them. */
  get ids(): Int32Array {
    const { numbers } = this.block.columns;
    return (this.rows ??= rowIds(numbers.length).sort((a, b) => numbers[a] - numbers[b]));
  }
}

/** The stretch of sorted values from `from` up to `to` for which `abs(centre - value) < width`. */
class Band {
  from = 0;
  to = 0;

  constructor(
    private readonly values: Float64Array,
    private readonly width: number,
  ) {}

  /** Both ends are found by the definition's own subtraction: `centre + width` may round the other way. */
  moveUpTo(centre: number): void {
    const { values, width } = this;
    while (this.from < values.length && centre - values[this.from] >= width) this.from++;
    this.to = Math.max(this.to, this.from);
    while (this.to < values.length && values[this.to] - centre < width) this.to++;
  }
}

function countInBands({ values }: SortedValues, others: Rows, width: number): number {
  const band = new Band(new SortedValues(others).values, width);
  let pairs = 0;
  for (let i = 0; i < values.length; i++) {
    band.moveUpTo(values[i]);
    pairs += band.to - band.from;
  }
  return pairs;
}

function* listInBands(first: SortedValues, others: Rows, width: number): Iterable<Patch> {
  const second = new SortedValues(others);
  const band = new Band(second.values, width);
  const sides: Patch['sides'] = [first.block, others];
  for (let i = 0; i < first.values.length; i++) {
    band.moveUpTo(first.values[i]);
    if (band.to > band.from)
      yield { sides, ids: [first.ids.subarray(i, i + 1), second.ids.subarray(band.from, band.to)] };
  }
}

export function* joinValues(
  first: Iterable<Rows>,
  second: Iterable<Rows>,
  width: number,
  batchBytes: number,
  task: Task,
): Iterable<BatchJoin> {
  for (const [batch, others] of nestedBatches(first, second, batchBytes, task)) {
    const sorted = new SortedValues(batch);
    for (const other of others) {
      yield { count: () => countInBands(sorted, other, width), list: () => listInBands(sorted, other, width) };
    }
  }
}
