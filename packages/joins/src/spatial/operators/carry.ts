// How users' records pass through the kernels: each is a row, whose label holds its position and its bytes. A spatial
// result is often far larger than its input, so records travel with their rows, and the pairs are never shuffled.
import { packRecord, type RDD, unpackRecord } from 'kindling';
import type { Listing, Patch } from '../listing.ts';
import { RowBuffer, type Rows, showRows } from '../rows.ts';

const BLOCK_BYTES = 2 ** 16;
/** The partition and the index in it, high byte first, so that positions compare as their bytes do. */
const POSITION_BYTES = 8;

/** One side of a join: the records, and the `width` numbers by which each is joined. */
export interface JoinSide<T> {
  records: RDD<T>;
  width: number;
  numbersOf: (record: T) => ArrayLike<number>;
}

/** Rows that are only counted need not be `carrying` their records. */
export function rowsOf<T>({ records, width, numbersOf }: JoinSide<T>, carrying: boolean): RDD<Rows> {
  return records
    .mapPartitions((some, { partition }) => packRows(some, width, numbersOf, carrying ? partition : undefined))
    .showAs(showRows);
}

export function* packRows<T>(
  records: Iterable<T>,
  width: number,
  numbersOf: JoinSide<T>['numbersOf'],
  partition?: number,
): Iterable<Rows> {
  const buffer = new RowBuffer(width);
  const numbers = new Float64Array(width);
  const position = Buffer.alloc(POSITION_BYTES);
  position.writeUInt32BE(partition ?? 0);
  let index = 0;
  for (const record of records) {
    const given = numbersOf(record);
    for (let i = 0; i < width; i++) numbers[i] = given[i];
    buffer.add(numbers);
    if (partition !== undefined) {
      position.writeUInt32BE(index++, 4);
      buffer.label(position);
      buffer.extendLabel(packRecord(record));
    }
    if (buffer.bytes >= BLOCK_BYTES) yield buffer.take();
  }
  if (buffer.count > 0) yield buffer.take();
}

/** The records of a batch. Each is decoded when it is first in a pair. */
export class Carried<T> {
  private readonly records: (T | undefined)[];

  constructor(readonly block: Rows) {
    this.records = new Array<T | undefined>(block.rows);
  }

  record(row: number): T {
    const { labels, starts } = this.block.columns;
    return (this.records[row] ??= unpackRecord<T>(labels.subarray(starts[row] + POSITION_BYTES, starts[row + 1])));
  }

  number(row: number, index: number): number {
    const { numbers, width } = this.block.columns;
    return numbers[row * width + index];
  }

  precedes(row: number, other: Carried<unknown>, otherRow: number): boolean {
    const [mine, theirs] = [this.block.columns, other.block.columns];
    for (let i = 0; i < POSITION_BYTES; i++) {
      const order = mine.labels[mine.starts[row] + i] - theirs.labels[theirs.starts[otherRow] + i];
      if (order !== 0) return order < 0;
    }
    return false;
  }
}

export type MakePair<A, B, P> = (first: Carried<A>, row: number, second: Carried<B>, otherRow: number) => P;

/** The kernels find a self-join's pairs both ways round, and each row with itself. Only the ascending ones are kept. */
export function pairsOf<A, B, P extends object>(
  listing: Listing,
  isSelfJoin: boolean,
  make: MakePair<A, B, P>,
): RDD<P> {
  return listing((patches) => unpackPairs(patches, isSelfJoin, make));
}

export function* unpackPairs<A, B, P>(
  patches: Iterable<Patch>,
  isSelfJoin: boolean,
  make: MakePair<A, B, P>,
): Iterable<P> {
  let first: Carried<A> | undefined;
  let second: Carried<B> | undefined;
  for (const { sides, ids } of patches) {
    if (first?.block !== sides[0]) first = new Carried(sides[0]);
    if (second?.block !== sides[1]) second = new Carried(sides[1]);
    const [rows, otherRows] = ids;
    for (let j = 0; j < otherRows.length; j++) {
      for (let i = 0; i < rows.length; i++) {
        if (!isSelfJoin || first.precedes(rows[i], second, otherRows[j]))
          yield make(first, rows[i], second, otherRows[j]);
      }
    }
  }
}
