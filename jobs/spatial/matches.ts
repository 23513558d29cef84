import type { Context, RDD } from 'kindling';
import type { Listing, Rows } from 'kindling/joins';
import { countPairs, type Join, listPairs } from './join.ts';
import { countRows, listRows } from './tables.ts';

/** The answer to a query, not yet computed: the rows of one table, or the pairs of a join. */
export type Matches = { rows: RDD<Rows> } | Join;

export function countMatches(sc: Context, matches: Matches): Promise<bigint> {
  return 'rows' in matches ? sc.phase('counting', () => countRows(matches.rows)) : countPairs(sc, matches);
}

export async function listMatches(sc: Context, matches: Matches): Promise<Listing> {
  return 'rows' in matches ? listRows(matches.rows) : listPairs(sc, matches);
}
