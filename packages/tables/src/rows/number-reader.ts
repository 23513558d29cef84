import type { CellBatch } from 'kindling';
import type { Column } from '../columns/roles.ts';
import { isAmbiguous, isMissing, parseAmount, plainNumber } from './numbers.ts';
import { parsePoint } from '../columns/wkt.ts';

const [COMMA, DOT] = [44, 46];

/** Why a row gives no numbers. */
export type Lack = { missing: string } | { fault: string };

/** Reads the columns of numbers in a batch, a row at a time. */
export class NumberReader {
  /** The index in a batch of each column, or -1 for the row number. */
  private readonly indexes: Int32Array;
  private readonly limits: Float64Array;

  constructor(
    private readonly numbers: readonly Column[],
    private readonly columns: readonly string[],
  ) {
    this.indexes = Int32Array.from(numbers, ({ name, kind }) => (kind === 'rowNumber' ? -1 : columns.indexOf(name)));
    this.limits = Float64Array.from(numbers, ({ kind, limit }) =>
      kind === 'point' ? -1 : (limit ?? Number.MAX_VALUE),
    );
  }

  /** Reads the rows `from..to` into `into`, from `at` on. Returns the first that needs `readAny`, or else `to`. */
  readPlain(batch: CellBatch, from: number, to: number, into: Float64Array, at: number): number {
    const { indexes, limits } = this;
    if (indexes.length === 0) return to;
    if (indexes.includes(-1)) return from;
    const { bytes, bounds } = batch;
    const point = batch.decimalComma ? COMMA : DOT;
    const width = this.columns.length;
    for (let row = from; row < to; row++) {
      for (let n = 0; n < indexes.length; n++) {
        const cell = 2 * (row * width + indexes[n]);
        const value = plainNumber(bytes, bounds[cell], bounds[cell + 1], point);
        if (!(Math.abs(value) <= limits[n])) return row;
        into[at++] = value;
      }
    }
    return to;
  }

  readAny(batch: CellBatch, row: number, rowNumber: number, into: Float64Array, at: number): Lack | undefined {
    const { numbers, indexes } = this;
    let missing: Column | undefined;
    for (let n = 0; n < numbers.length; n++) {
      const column = numbers[n];
      const cell = indexes[n] < 0 ? '' : batch.cell(row, indexes[n]);
      const value = indexes[n] < 0 ? rowNumber : valueOf(cell, column, batch.decimalComma);
      into[at + n] = value;
      if (Math.abs(value) <= (column.limit ?? Number.MAX_VALUE)) continue;
      if (!isMissing(cell) || (cell === '' && this.isHalfAPlace(batch, row, column)))
        return { fault: faultOf(cell, column) };
      missing ??= column;
    }
    return (
      missing && {
        missing: `whose ${missing.axis && missing.kind !== 'point' ? 'place' : missing.name} is empty, NA or NULL`,
      }
    );
  }

  /** An empty x beside a y is more likely a slip than a place that nobody knows. */
  private isHalfAPlace(batch: CellBatch, row: number, { axis }: Column): boolean {
    const other = this.numbers.findIndex((column) => axis && column.axis && column.axis !== axis);
    return other >= 0 && !isMissing(batch.cell(row, this.indexes[other]));
  }
}

function valueOf(cell: string, { kind, axis }: Column, decimalComma: boolean): number {
  if (kind === 'point') return parsePoint(cell)?.[axis === 'x' ? 0 : 1] ?? NaN;
  return parseAmount(cell, decimalComma);
}

function faultOf(cell: string, { name, kind, axis, limit }: Column): string {
  const found = JSON.stringify(cell.trim().slice(0, 40));
  if (kind === 'point' && parsePoint(cell) === undefined) return `expected a point for ${name}, but found ${found}`;
  const doubt = isAmbiguous(cell) ? `. In ${found}, the mark could be a decimal point or separate thousands` : '';
  if (axis === undefined) return `${name} must be a finite number or empty${doubt}`;
  const expected = limit
    ? `a ${axis === 'x' ? 'longitude' : 'latitude'} from -${limit} to ${limit}`
    : 'a finite number';
  return `expected ${expected} for ${axis}, but found ${found}${doubt}`;
}
