// What the lecture has to be told of a join. The slides compute nothing of the join themselves: they ask.
import type { RDD } from 'kindling';

/** A record after the token ordering. */
export interface RankedTerms {
  /** What a pair calls it. No other record has it, in either file. */
  key: string | number;
  id: string;
  x: number;
  y: number;
  /** The ranks of its terms in the token order, ascending. */
  ranks: number[];
  /** 1 in the second file of a join of two. */
  side?: number;
}

/** What became of a pair: the first test that it failed, or `pair`. After `grid` and `prefix` the two never met. */
export type Fate = 'grid' | 'prefix' | 'length' | 'position' | 'signature' | 'distance' | 'similarity' | 'pair';

/** A run of a similarity join, for `joinLecture`. */
export interface JoinDescription<R extends RankedTerms = RankedTerms> {
  records: RDD<R>;
  /** A faster `records.filter`, if the join has one. `ranks` may give them in any order. */
  recordsWhere?(isWanted: (record: Pick<RankedTerms, 'key' | 'x' | 'y'>, ranks: () => number[]) => boolean): RDD<R>;
  /** The result, as keys. In a join of two files, `a` is of the first. */
  pairs: RDD<{ a: R['key']; b: R['key']; similarity: number }>;
  /** How many records each of the one or two files has. */
  sides: number[];
  s: number;
  /** The default is `jaccard`. */
  measure?: 'jaccard' | 'dice' | 'cosine' | 'containment' | 'tfidf';
  best?: number;
  /** Missing if the records have no places. With `km`, x is a longitude and y a latitude. */
  places?: { d: number; cellWidth: number; km?: boolean };
  /** How many different terms there are. */
  termCount: number;
  /** A term, and how many records have it. */
  termAt(rank: number): [term: string, count: number];
  prefixLength(record: R): number;
  /** The groups that the shuffle sends a record to. `name` is their noun, and `rule` one sentence on how they are chosen. */
  groups: { name: string; rule: string; of(record: R): string[] };
  /** Whether the length, position and signature filters are used. */
  filters?: boolean;
  fateOf(a: R, b: R): { fate: Fate; distance: number; similarity: number };
}
