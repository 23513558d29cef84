import type { RDD } from 'kindling';
import { checkDistance, checkFunction, checkOptions, checkRecords, refuse } from '../../options.ts';
import { ValueJoin } from '../band/value-join.ts';
import type { JoinSide } from './carry.ts';
import { bothRecords, checkOtherSide, countSides, type JoinOfSides, listSides, type OtherSide } from './join-sides.ts';

export interface BandJoinOptions<A, B = A> {
  value: (record: A) => number;
  /** Two records are a pair if `Math.abs(value(a) - value(b)) < width`. */
  width: number;
  /** The second side. Its `value` defaults to the first side's. Without `with`, the records are joined with each other. */
  with?: OtherSide<A, B, { value: (record: B) => number }>;
}

/**
 * The pairs of records whose values differ by less than `width`, in no set order. In a self-join each pair comes once,
 * and `a` is the earlier in the RDD.
 *
 * @example
 * ```ts
 * const calls = sc.parallelize([{ id: 1, second: 10 }, { id: 2, second: 70 }, { id: 3, second: 8 }]);
 * const pairs = await bandJoin(calls, { value: (call) => call.second, width: 5 });
 * await pairs.map(({ a, b }) => [a.id, b.id]).collect(); // => [[1, 3]]
 * ```
 */
export async function bandJoin<A, B = A>(
  records: RDD<A>,
  options: BandJoinOptions<A, B>,
): Promise<RDD<{ a: A; b: B }>> {
  return checkRecords('The records', records).context.operator('bandJoin', () =>
    listSides(sidesOf(records, options), bothRecords<A, B>),
  );
}

/**
 * How many pairs {@link bandJoin} has. It takes a step for each record, not for each pair.
 *
 * @example
 * ```ts
 * await countBandJoin(sc.range(0, 1000), { value: (n) => n, width: 1e6 }); // => 499500n
 * ```
 */
export async function countBandJoin<A, B = A>(records: RDD<A>, options: BandJoinOptions<A, B>): Promise<bigint> {
  return checkRecords('The records', records).context.operator('countBandJoin', () =>
    countSides(sidesOf(records, options)),
  );
}

function sidesOf<A, B>(records: RDD<A>, options: BandJoinOptions<A, B>): JoinOfSides<A, B> {
  checkOptions('The options', options, ['value', 'width', 'with']);
  const value = checkFunction('value', options.value);
  const width = checkDistance('width', options.width);
  const other =
    options.with === undefined ? undefined : checkOtherSide<B, number>(records, options.with, 'value', value);
  return {
    first: valuesOf(records, value),
    second: other && valuesOf(...other),
    join: (first, second) => new ValueJoin(first, second, width),
  };
}

function valuesOf<T>(records: RDD<T>, value: (record: T) => number): JoinSide<T> {
  return { records, width: 1, numbersOf: (record) => [checkValue(value(record))] };
}

function checkValue(value: number): number {
  return Number.isFinite(value) ? value : refuse('A value', 'a finite number', value);
}
