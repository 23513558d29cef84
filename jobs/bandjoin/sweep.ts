// Among sorted values, those within the band of a value stand together, and the band only moves up as the value does.
import { type Patch, rowIds, type Rows } from 'kindling/joins';

export interface SortedRows {
  block: Rows;
  values: Float64Array;
  /** The row of each value. */
  ids: Int32Array;
}

export function sortValues(block: Rows): Float64Array {
  return block.columns.numbers.toSorted();
}

export function sortRows(block: Rows): SortedRows {
  const { numbers } = block.columns;
  return { block, values: sortValues(block), ids: rowIds(block.rows).sort((a, b) => numbers[a] - numbers[b]) };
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

export function countInBands(homes: Float64Array, guests: Float64Array, width: number): number {
  const band = new Band(guests, width);
  let pairs = 0;
  for (let i = 0; i < homes.length; i++) {
    band.moveUpTo(homes[i]);
    pairs += band.to - band.from;
  }
  return pairs;
}

/** The guests are side 0, and the value at home is side 1. */
export function* listInBands(homes: SortedRows, guests: SortedRows, width: number): Iterable<Patch> {
  const band = new Band(guests.values, width);
  const sides: Patch['sides'] = [guests.block, homes.block];
  for (let i = 0; i < homes.values.length; i++) {
    band.moveUpTo(homes.values[i]);
    if (band.to > band.from)
      yield { sides, ids: [guests.ids.subarray(band.from, band.to), homes.ids.subarray(i, i + 1)] };
  }
}
