// The definitions of the measures, `best` and groups, pair by pair.
import { euclid, type Item, type seeded } from '../simjoin/brute-force.ts';

export const MEASURES = ['jaccard', 'dice', 'cosine', 'containment', 'tfidf'] as const;

export interface Query {
  measure: (typeof MEASURES)[number];
  s: number;
  /** Without it, places do not count. */
  d?: number;
  best?: number;
}

export interface Match<T> {
  a: T;
  b: T;
  similarity: number;
  distance: number;
}

const FORMULAS = {
  jaccard: (c, n, m) => c / (n + m - c),
  dice: (c, n, m) => (2 * c) / (n + m),
  cosine: (c, n, m) => c / Math.sqrt(n * m),
  containment: (c, n, m) => c / Math.min(n, m),
  tfidf: (c, n, m) => Math.round((c / Math.sqrt(n * m)) * 1e10) / 1e10,
};

/** The pairs, in the order of the two lists. */
export function matches<T extends Item>(left: T[], right: T[] | undefined, { measure, s, d, best }: Query): Match<T>[] {
  const sets = [...left, ...(right ?? [])].map(({ terms }) => new Set(terms));
  const counts = new Map<string, number>();
  for (const set of sets) for (const term of set) counts.set(term, (counts.get(term) ?? 0) + 1);
  const weigh = (term) => (measure === 'tfidf' ? (Math.log((1 + sets.length) / (1 + counts.get(term)!)) + 1) ** 2 : 1);
  const sizes = sets.map((set) => [...set].reduce((sum, term) => sum + weigh(term), 0));

  return left.flatMap((a, i) => {
    const partners: (Match<T> & { j: number })[] = [];
    (right ?? left).forEach((b, j) => {
      const distance = d === undefined ? 0 : euclid(a, b);
      if ((!right && (best ? j === i : j <= i)) || distance > (d ?? 0)) return;
      const other = right ? left.length + j : j;
      let shared = 0;
      for (const term of sets[i]) if (sets[other].has(term)) shared += weigh(term);
      const similarity = FORMULAS[measure](shared, sizes[i], sizes[other]);
      if (similarity >= s) partners.push({ a, b, similarity, distance, j });
    });
    return partners
      .sort((p, q) => q.similarity - p.similarity || p.distance - q.distance || p.j - q.j)
      .slice(0, best)
      .sort((p, q) => p.j - q.j)
      .map(({ a, b, similarity, distance }) => ({ a, b, similarity, distance }));
  });
}

/** Half of the time, a similarity that some pair has exactly. */
export function thresholdFor(dice: ReturnType<typeof seeded>, left: Item[], right: Item[] | undefined, query): number {
  const usual = dice.pick([0, 0.1, 0.3, 0.5, 0.7, 1]);
  if (dice.random() < 0.5) return usual;
  return dice.pick(matches(left, right, { ...query, s: 0.15, best: 2 }))?.similarity ?? usual;
}

/** For each id, the least id that pairs lead to. */
export function leastOfGroups(items: Item[], pairs: Match<Item>[]): Map<number, number> {
  const least = new Map(items.map(({ id }) => [id, id]));
  for (let changed = true; changed;) {
    changed = false;
    for (const { a, b } of pairs) {
      const ends = [least.get(a.id)!, least.get(b.id)!];
      if (ends[0] === ends[1]) continue;
      least.set(a.id, Math.min(...ends)).set(b.id, Math.min(...ends));
      changed = true;
    }
  }
  return least;
}
