// The similarity join a record at a time: the three stages of Vernica, Carey and Li (SIGMOD 2010), in a row.
// Each stage is also a job of its own. simjoin.ts has the same stages and the same result, on blocks of bytes.
import { arg, job } from 'kindling';
import { readRecords, savePairs } from 'kindling/joins';
import { joinLines } from './record-join.ts';
import { findPairs } from './rid-pairs.ts';
import { lecture } from './simjoin-textbook/lecture.ts';
import { orderTerms } from './token-ordering.ts';

export default job({
  about: 'Find the pairs that simjoin finds, a record at a time: slower, and the one to read first.',
  args: {
    input: arg.input({ about: 'lines of id#(x,y)#term term …' }),
    output: arg.output({ about: 'the folder for the pairs' }),
    d: arg.number({ min: 0, about: 'the greatest distance' }),
    s: arg.number({ min: 0, max: 1, about: 'the least Jaccard similarity' }),
  },
  options: {
    records: arg.flag({ about: 'write the two whole input lines after each pair' }),
    skipBadLines: arg.flag({ about: 'leave out malformed lines, and those that repeat an id' }),
  },

  async run(sc, { input, output, d, s, ...options }) {
    const { records, counts } = await sc.phase('token ordering', async () => {
      const records = await readRecords(sc, input, options);
      return { records, counts: await orderTerms(records).collect() };
    });

    const order = counts.map(([term]) => term);
    const pairs = await sc.phase('RID pairs', async () => {
      const pairs = await findPairs(sc, records, { order, d, s });
      await pairs.cache().count();
      return pairs;
    });

    await sc.phase('record join', () => savePairs(joinLines(pairs, records), output, options));
    return { records, counts, pairs };
  },

  lecture,
});
