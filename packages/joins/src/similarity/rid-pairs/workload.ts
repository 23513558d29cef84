// A rough forecast of the join's work, from what the token ordering has counted. It only ever affects speed.
import { RECORD_HEAD_BYTES } from '../../rows.ts';
import { weightOf } from '../../sample.ts';
import { sumOf } from '../../sizing.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { MEASURES } from '../measures/measures.ts';
import type { Population, Query } from './plan.ts';

export interface Workload {
  /** Of all records, once they are ranked. */
  bytes: number;
  /** The length of a typical record's prefix. */
  prefix: number;
  /** How many prefix terms two records would share on average, if all terms were equally common. */
  meetingsPerPair: number;
}

/** Whether each term of a routed record has a weight. */
export function isWeighted({ measure, ownWeights = false }: Query): boolean {
  return measure === 'tfidf' || ownWeights;
}

export function workloadOf({ count, places, termCounts }: Population, query: Query): Workload {
  const terms = Math.max(0, weightOf(places) - count * RECORD_HEAD_BYTES) / 4;
  using bench = Workbench.borrow();
  bench.kernels.setMeasure(MEASURES.indexOf(query.measure ?? 'jaccard'), query.s, false);
  const length = terms / Math.max(1, count);
  const prefix = length - Math.max(0, bench.kernels.leastOverlapFor(query.s, length) - 1);
  const vocabulary = termCounts ? sumOf(termCounts, (counts) => counts.length) : Infinity;
  return {
    bytes: weightOf(places) + (isWeighted(query) ? 8 * (terms + count) : 0),
    prefix,
    meetingsPerPair: (prefix * length) / Math.max(1, vocabulary),
  };
}
