// The definitions, with no filter: every word against every word, and every tweet against every tweet.
import fc from 'fast-check';

export type Vectors = [word: string, vector: number[]][];
export type Tweets = [id: number, words: string[]][];

const dot = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0);

export function nearestWords(vectors: Vectors, query: number, count: number, minCosine: number) {
  const own = vectors[query][1];
  return vectors
    .map(([word, vector], row) => ({
      word,
      row,
      cosine: dot(own, vector) / Math.sqrt(dot(own, own) * dot(vector, vector)),
    }))
    .filter(({ row, cosine }) => row !== query && cosine >= minCosine)
    .sort((a, b) => b.cosine - a.cosine)
    .slice(0, count);
}

export function similarPairs(tweets: Tweets, t: number, vectors: Vectors = [], count = 5, minCosine = 0.7) {
  const nearest = new Map(vectors.map(([word], row) => [word, nearestWords(vectors, row, count, minCosine)]));
  const bags = tweets
    .toSorted(([a], [b]) => a - b)
    .map(([id, words]) => {
      const bag = new Map<string, number>();
      for (const own of words.toSorted()) {
        for (const { word, cosine } of [{ word: own, cosine: 1 }, ...(nearest.get(own) ?? [])])
          bag.set(word, (bag.get(word) ?? 0) + cosine);
      }
      return { id, bag };
    });
  return bags.flatMap((a, i) =>
    bags.slice(i + 1).flatMap((b): [string, number][] => {
      let [least, most] = [0, 0];
      for (const word of new Set([...a.bag.keys(), ...b.bag.keys()])) {
        least += Math.min(a.bag.get(word) ?? 0, b.bag.get(word) ?? 0);
        most += Math.max(a.bag.get(word) ?? 0, b.bag.get(word) ?? 0);
      }
      return least / most >= t ? [[`(${a.id},${b.id})`, least / most]] : [];
    }),
  );
}

/** In clusters of many widths, so that cosines lie on both sides of any threshold. Each value is an exact float. */
export function randomVectors(seed: number, count: number, dimensions: number): Vectors {
  const noise = fc.sample(fc.noBias(fc.integer({ min: -512, max: 512 })), { seed, numRuns: 2 * count * dimensions });
  const slice = (i: number) => noise.slice(i * dimensions, (i + 1) * dimensions);
  return Array.from({ length: count }, (_, i) => {
    const own = slice(count + i);
    return [
      `w${i}`,
      slice(i % Math.ceil(count / 9)).map((centre, at) => (centre * 4 + own[at] * (1 + (i % 5))) / 1024),
    ];
  });
}

export function randomTweets(seed: number, count: number, vocabulary: number): Tweets {
  const word = fc.oneof(fc.nat(7), fc.noBias(fc.nat(vocabulary))).map((n) => `w${n}`);
  const texts = fc.sample(fc.array(word, { maxLength: 9, size: 'max' }), { seed, numRuns: count });
  // Every third is an earlier one with a few words changed, or none.
  return texts.map((words, i) => [(i * 7919) % 100003, i % 3 === 2 ? [...texts[i >> 1], ...words.slice(6)] : words]);
}

export const asLines = (tweets: Tweets) => tweets.map(([id, words]) => `${id}\t${words.join(' ')}\n`).join('');
export const asGlove = (vectors: Vectors) => vectors.map(([word, vector]) => `${word} ${vector.join(' ')}\n`).join('');
export const headerOf = (vectors: Vectors) => `${vectors.length} ${vectors[0][1].length}\n`;

export function asBinary(vectors: Vectors, ending = '') {
  const entries = vectors.flatMap(([word, vector]) => [
    Buffer.from(`${word} `),
    Buffer.from(Float32Array.from(vector).buffer),
    Buffer.from(ending),
  ]);
  return Buffer.concat([Buffer.from(headerOf(vectors)), ...entries]);
}
