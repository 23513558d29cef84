/**
 * The TF-IDF weight of every rank. Terms are ranked by how many records have them, so those of equal weight form a
 * run, and the table is small: for each run, its first rank and then its weight.
 */
export function rarityOf(termCounts: readonly Uint32Array[], records: number): Float64Array {
  const termsWithCount = new Map<number, number>();
  for (const counts of termCounts) {
    for (const count of counts) termsWithCount.set(count, (termsWithCount.get(count) ?? 0) + 1);
  }
  // A cosine adds up products of two weights, so the table holds the square of scikit-learn's smoothed IDF.
  const weightOf = (count: number): number => (Math.log((1 + records) / (1 + count)) + 1) ** 2;

  // Rank 0 stands for every term that only one record has.
  const runs = [0, weightOf(1)];
  let rank = 1;
  for (const [count, terms] of [...termsWithCount].sort(([a], [b]) => a - b)) {
    runs.push(rank, weightOf(count));
    rank += terms;
  }
  return Float64Array.from(runs);
}

export function weightOfRank(rank: number, rarity: Float64Array): number {
  let run = 0;
  while (rarity[run + 2] <= rank) run += 2;
  return rarity[run + 1];
}
