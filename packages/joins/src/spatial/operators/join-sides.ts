// What the three operators share: their sides become rows, the rows are joined, and the pairs are counted or unpacked.
import { KindlingError, type RDD } from 'kindling';
import { checkFunction, checkOptions, checkRecords } from '../../options.ts';
import type { Matches } from '../matches.ts';
import type { Rows } from '../rows.ts';
import { measureRows } from '../survey.ts';
import { type Carried, type JoinSide, type MakePair, pairsOf, rowsOf } from './carry.ts';

/** `with`: the records, and their function, which may be left out if the first side's suits them. */
export type OtherSide<A, B, Fn> = { records: RDD<B> } & Partial<Fn> & ([B] extends [A] ? unknown : Fn);

/** The records of `with`, and the function that it has under `name`. */
export function checkOtherSide<B, R>(
  first: RDD<unknown>,
  other: { records: RDD<B> },
  name: string,
  fallback?: (record: never) => R,
): [records: RDD<B>, fn: (record: B) => R] {
  const given = checkOptions('with', other as Record<string, unknown>, ['records', name]);
  const records = checkRecords('with.records', other.records);
  if (records.context !== first.context) throw new KindlingError('Both sides must be RDDs of the same context.');
  return [records, checkFunction(`with.${name}`, (given[name] ?? fallback) as (record: B) => R)];
}

/** An operator's call, once its options are checked. */
export interface JoinOfSides<A, B> {
  first: JoinSide<A>;
  /** A self-join has none. */
  second?: JoinSide<B>;
  join: (first: RDD<Rows>, second: RDD<Rows>) => Matches;
}

function rowsOfBoth<A, B>({ first, second }: JoinOfSides<A, B>, carrying: boolean): [RDD<Rows>, RDD<Rows>] {
  const rows = rowsOf(first, carrying);
  return [rows, second ? rowsOf(second, carrying) : rows];
}

export async function listSides<A, B, P extends object>(
  sides: JoinOfSides<A, B>,
  make: MakePair<A, B, P>,
): Promise<RDD<P>> {
  return pairsOf(await sides.join(...rowsOfBoth(sides, true)).list(), sides.second === undefined, make);
}

export async function countSides<A, B>(sides: JoinOfSides<A, B>): Promise<bigint> {
  const [first, second] = rowsOfBoth(sides, false);
  try {
    const ordered = await sides.join(first, second).count();
    // If any two rows are a pair, each is also one with itself.
    return sides.second || ordered === 0n ? ordered : (ordered - BigInt((await measureRows(first)).rows)) / 2n;
  } finally {
    first.unpersist();
    second.unpersist();
  }
}

export function bothRecords<A, B>(
  first: Carried<A>,
  row: number,
  second: Carried<B>,
  otherRow: number,
): { a: A; b: B } {
  return { a: first.record(row), b: second.record(otherRow) };
}
