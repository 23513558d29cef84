// A semantic similarity join. Each tweet becomes a bag of weighted words, to which word vectors add the words that
// mean nearly the same. The bags then go through simjoin's three stages, of which only the second knows of weights.
import { arg, job } from 'kindling';
import { findRidPairs, joinRecords, orderTokens } from 'kindling/joins';
import { recordOptions, tableOptions } from 'kindling/tables';
import { bagOf, openTweets, tweetOf, withBags } from './tweetjoin/bags.ts';
import { findNeighbours, type Neighbours } from './tweetjoin/neighbours.ts';
import { readVectors } from './tweetjoin/vectors.ts';

export default job({
  about: 'Find all pairs of short texts whose weighted words have a similarity of at least t.',
  args: {
    input: arg.input({ about: 'lines of an id, a tab or space, and text; or a table: CSV, JSON or Parquet' }),
    output: arg.output({ about: 'gets lines of (id1,id2)<TAB>similarity' }),
    t: arg.number({ min: 0, max: 1, about: 'the least similarity' }),
  },
  options: {
    vectors: arg.input({ name: 'FILE', about: 'word vectors from word2vec (text or binary), GloVe or fastText' }),
    neighbours: arg.integer({ min: 0, max: 1000, default: 5, about: 'how many near words each word brings along' }),
    minCosine: arg.number({ min: 0, max: 1, default: 0.7, about: 'how near they must be' }),
    id: recordOptions.id,
    text: recordOptions.text,
    rowIds: recordOptions.rowIds,
    ...tableOptions,
    skipBadLines: arg.flag({ about: 'leave out malformed lines, and those that repeat an id' }),
  },

  async run(sc, { input: path, t, vectors: vectorPath, neighbours: count, minCosine, ...options }) {
    const input = await openTweets(sc, path, options);
    const tweets = (await input.sources[0].texts()).map(tweetOf);

    const nearness = { neighbours: count, minCosine };
    let found: Neighbours = new Map();
    if (vectorPath !== undefined && nearness.neighbours > 0) {
      const vectors = await sc.phase('read vectors', () => readVectors(sc, vectorPath, options.skipBadLines));
      const vocabulary = tweets.flatMap(({ words }) => words);
      found = await sc.phase('nearest words', () => findNeighbours(sc, vocabulary, vectors, nearness));
    }
    const neighbours = sc.broadcast(found);
    const bags = tweets
      .map((tweet) => bagOf(tweet, neighbours.value))
      .setName('weighted words')
      .cache();

    const records = await orderTokens(sc, withBags(input, bags));
    const pairs = await findRidPairs(sc, records, { d: 0, s: t, weights: bags.map(([, , weights]) => weights) });
    bags.unpersist();
    await joinRecords(sc, records, pairs, options);
  },
});
