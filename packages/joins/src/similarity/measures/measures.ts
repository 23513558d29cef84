/** The ways to score two sets of terms. kernels/measures.ts defines them, in this order. */
export const MEASURES = ['jaccard', 'dice', 'cosine', 'containment', 'tfidf'] as const;

/**
 * With c shared terms of n and m: `jaccard` is c/(n+m−c), `dice` 2c/(n+m), `cosine` c/√(nm) and `containment`
 * c/min(n,m). `tfidf` is the cosine with each term weighed by its rarity.
 */
export type Measure = (typeof MEASURES)[number];
