// The measures and `best`, pair by pair, on records whose terms are ranks.

export const MEASURES = ['jaccard', 'dice', 'cosine', 'containment', 'tfidf', 'weights'];

/** Gives the items RIDs, and their terms ranks: rarest first from 1, with 0 for a term of one record only. */
export function ranked(items, weightOf?: () => number) {
  const counts = new Map<string, number>();
  for (const { terms } of items)
    for (const term of new Set<string>(terms)) counts.set(term, (counts.get(term) ?? 0) + 1);
  const order = [...counts].filter(([, count]) => count > 1).sort(([, a], [, b]) => a - b);
  const ranks = new Map(order.map(([term], i) => [term, i + 1]));
  const termCounts = Uint32Array.from(order, ([, count]) => count);
  const records = items.map(({ x, y, terms: words }, rid) => {
    const terms = [...new Set<string>(words)].map((term) => ranks.get(term) ?? 0).sort((a, b) => a - b);
    return { rid, x, y, terms, weights: weightOf && terms.map(weightOf) };
  });
  return { records, termCounts };
}

/** The similarity of every two records. `weights` is the weighted Jaccard of the records' own weights. */
export function similarities({ records, termCounts }, measure: string): number[][] {
  const rarity = (rank) => (Math.log((1 + records.length) / (1 + (termCounts[rank - 1] ?? 1))) + 1) ** 2;
  const weights = records.map(
    (one) => one.weights ?? one.terms.map((rank) => (measure === 'tfidf' ? rarity(rank) : 1)),
  );
  const sizes = weights.map((all) => all.reduce((sum, weight) => sum + weight, 0));
  return records.map((a) => {
    const inA = new Float64Array(termCounts.length + 1);
    a.terms.forEach((rank, i) => (inA[rank] = rank === 0 ? 0 : weights[a.rid][i]));
    return records.map(({ rid, terms }) => {
      let c = 0;
      for (let i = 0; i < terms.length; i++) c += Math.min(inA[terms[i]], weights[rid][i]);
      const [n, m] = [sizes[a.rid], sizes[rid]];
      if (measure === 'dice') return (2 * c) / (n + m);
      if (measure === 'containment') return c / Math.min(n, m);
      if (measure === 'cosine') return c / Math.sqrt(n * m);
      return measure === 'tfidf' ? Math.round((c / Math.sqrt(n * m)) * 1e10) / 1e10 : c / (n + m - c);
    });
  });
}

/** With `firstSide`, that many records are joined with the rest. */
export function pairsByDefinition(records, scores: number[][], { d, s, best }, firstSide?: number) {
  return records.slice(0, firstSide).flatMap((a) => {
    const partners = [];
    for (const b of records.slice(firstSide ?? (best ? 0 : a.rid))) {
      const distance = Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
      const similarity = scores[a.rid][b.rid];
      if (a !== b && distance <= d && similarity >= s) partners.push({ a: a.rid, b: b.rid, distance, similarity });
    }
    return partners.sort((p, q) => q.similarity - p.similarity || p.distance - q.distance).slice(0, best);
  });
}

export const asText = (pairs) =>
  pairs
    .sort((p, q) => p.a - q.a || p.b - q.b)
    .map(({ a, b, distance, similarity }) => `${a} ${b} ${distance} ${similarity}`)
    .join('\n');
