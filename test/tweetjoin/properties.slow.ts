import test from 'ava';
import { Context } from 'kindling';
import tweetjoin from '../../jobs/tweetjoin.ts';
import { seeded } from '../simjoin/brute-force.ts';
import { fileOf, resultOf } from '../simjoin/support.ts';
import { asGlove, asLines, randomTweets, randomVectors, similarPairs, type Tweets } from './model.ts';
import { assertPairs } from './support.ts';

for (const [threads, partitions] of [
  [1, 1],
  [2, 2],
  [3, 7],
]) {
  test.serial(`agrees with brute force on ${threads} threads and ${partitions} partitions`, async (t) => {
    const sc = new Context({ master: `local[${threads}]`, partitions });
    t.teardown(() => sc.stop());
    for (const [round, threshold] of [0, 0.2, 1 / 3, 0.5, 0.8, 1].entries()) {
      const seed = 10 * threads + round;
      const { pick } = seeded(seed);
      const tweets = randomTweets(seed, 130, pick([10, 60, 900]));
      const input = fileOf(asLines(tweets));
      assertPairs(t, await resultOf(tweetjoin, sc, input, threshold), similarPairs(tweets, threshold));

      // Sums of cosines depend on their order in the last bit, so the threshold keeps clear of simple fractions.
      const clear = threshold * 0.987;
      const [vectors, neighbours, minCosine] = [
        randomVectors(seed, 50, pick([3, 20])),
        pick([1, 5, 12]),
        pick([0, 0.7]),
      ];
      const options = ['--vectors', fileOf(asGlove(vectors)), '--neighbours', neighbours, '--min-cosine', minCosine];
      assertPairs(
        t,
        await resultOf(tweetjoin, sc, input, clear, ...options),
        similarPairs(tweets, clear, vectors, neighbours, minCosine),
      );
    }
  });
}

test.serial('with the least memory, the records of one crowded word are joined in batches', async (t) => {
  const sc = new Context({ memory: '1m' });
  t.teardown(() => sc.stop());
  // Each has "all" in its prefix, and together they are more than a task may hold.
  const crowd: Tweets = Array.from({ length: 420 }, (_, id) => [
    id,
    [...Array.from({ length: 24 }, (_, i) => `w${(id + i * 53) % 420}`), ...Array(16 + (id % 9)).fill('all')],
  ]);
  assertPairs(t, await resultOf(tweetjoin, sc, fileOf(asLines(crowd)), 0.33), similarPairs(crowd, 0.33));
});
