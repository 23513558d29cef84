// The three stages, for an RDD of any records.
import { KindlingError, type RDD } from 'kindling';
import { checkDistance, checkFlag, checkFunction, checkOptions, checkRecords, type Place, refuse } from '../options.ts';
import type { Space } from './input/fields.ts';
import { type Side, sourceOf } from './input/rdd-source.ts';
import { type Measure, MEASURES } from './measures/measures.ts';
import { joinLabels } from './record-join/join-labels.ts';
import { type SimilarPair, wholePairs } from './record-join/whole-pairs.ts';
import { findRidPairs } from './rid-pairs/find-rid-pairs.ts';
import { orderTokens } from './token-ordering/order-tokens.ts';

export interface SimilarityJoinOptions<A, B = A> {
  /** A record's terms: any strings, of which repeats count once. */
  terms: (record: A) => Iterable<string>;
  /** The least similarity of a pair, from 0 to 1. */
  similarity: number;
  /** The default is `'jaccard'`. */
  measure?: Measure;
  /** Keeps only this many partners of each record: the most similar, then the nearest, then the earliest. */
  best?: number;
  /** A record's place. It needs `distance`. */
  place?: (record: A) => Place;
  /** The greatest distance of a pair. */
  distance?: number;
  /** Whether places are `[longitude, latitude]`, and distances are kilometres. */
  km?: boolean;
  /** The second side, whose functions default to those of the first. Without it, `records` is joined with itself. */
  with?: { records: RDD<B>; terms?: (record: B) => Iterable<string>; place?: (record: B) => Place };
}

/**
 * The pairs of records whose terms are similar and, if they have places, that are near each other. The result is exact,
 * and in the order of the records. In a self-join each pair comes once, with `a` the earlier; with `best`, `b` is a
 * partner of `a`, and may be earlier.
 *
 * @example
 * ```ts
 * const { similarityJoin, trigrams } = await import('kindling/joins');
 * const shops = sc.parallelize([{ name: 'Café Zoë' }, { name: 'Old Mill' }, { name: 'Cafe Zoe' }]);
 * const pairs = await similarityJoin(shops, { terms: (shop) => trigrams(shop.name), similarity: 0.5 });
 * await pairs.map(({ a, b, similarity }) => [a.name, b.name, similarity]).collect(); // => [['Café Zoë', 'Cafe Zoe', 1]]
 * ```
 */
export async function similarityJoin<A, B = A>(
  records: RDD<A>,
  options: SimilarityJoinOptions<A, B>,
): Promise<RDD<SimilarPair<A, B>>> {
  const sc = checkRecords('The first argument of similarityJoin', records).context;
  return sc.operator('similarityJoin', async () => {
    const { sides, space, ...thresholds } = checked(records, options);
    const sources = sides.map((side) => sourceOf(sc, side, space));

    const ordered = await orderTokens(sc, { sources, space, keepLines: true });
    const pairs = await findRidPairs(sc, ordered, thresholds);
    return sc.phase('record join', () => joinLabels(sc, ordered, pairs, wholePairs<A, B>).setName('similar pairs'));
  });
}

function checked<A, B>(
  records: RDD<A>,
  options: SimilarityJoinOptions<A, B>,
): { sides: Side[]; space: Space; d: number; s: number; measure: Measure; best?: number } {
  checkOptions('The options', options, ['terms', 'similarity', 'measure', 'best', 'place', 'distance', 'km', 'with']);
  const { similarity: s, measure = 'jaccard', best, distance, with: other } = options;
  if (!(typeof s === 'number' && s >= 0 && s <= 1)) refuse('similarity', 'a number from 0 to 1', s);
  if (!MEASURES.includes(measure)) refuse('measure', `one of ${MEASURES.join(', ')}`, measure);
  if (best !== undefined && !(Number.isSafeInteger(best) && best >= 1))
    refuse('best', 'a whole number, 1 or more', best);

  const km = checkFlag('km', options.km);
  const hasPlaces = options.place !== undefined;
  const needsPlace = distance !== undefined ? 'distance' : km ? 'km' : other?.place && 'with.place';
  if (needsPlace && !hasPlaces)
    throw new KindlingError(`${needsPlace} needs a place, such as place: (r) => [r.x, r.y].`);

  const sideOf = (prefix: string, { records, terms, place }: Partial<Side>): Side => ({
    records: checkRecords(`${prefix}records`, records!),
    terms: checkFunction(`${prefix}terms`, terms),
    place: hasPlaces ? checkFunction(`${prefix}place`, place) : undefined,
  });
  const first = sideOf('', { ...options, records } as Side);
  const sides = [first];
  if (other !== undefined) {
    const { terms = first.terms, place = first.place } = checkOptions('with', other, ['records', 'terms', 'place']);
    sides.push(sideOf('with.', { records: other.records, terms, place } as Side));
  }
  const space = !hasPlaces ? 'none' : km ? 'globe' : 'plane';
  return { sides, space, d: hasPlaces ? checkDistance('distance', distance) : 0, s, measure, best };
}
