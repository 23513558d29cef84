// Stage 3 of the similarity join: a pair holds only two ids, so join it to its first record and then to its second.
import { arg, InputError, job, type RDD } from 'kindling';
import { type IdPair, type LineRecord, readPairs, readRecords, savePairs } from 'kindling/joins';

export type JoinedPair = IdPair & { first: string; second: string };

export function joinLines(pairs: RDD<IdPair>, records: RDD<LineRecord>): RDD<JoinedPair> {
  const lines = records.map(({ id, line }) => [id, line]);
  // A join holds its right side in memory, and pairs are usually far fewer than records.
  const byFirst = pairs.keyBy(({ a }) => a);
  const bySecond = lines.join(byFirst).map(([, [first, pair]]) => [pair.b, { ...pair, first }]);
  return lines
    .join(bySecond)
    .map(([, [second, pair]]) => ({ ...pair, second }))
    .showAs(({ first, second }) => [`${first}  ~  ${second}`]);
}

export default job({
  about: 'Stage 3 of simjoin-textbook: join each pair of ids to its two records, and write the result.',
  args: {
    input: arg.input({ about: 'lines of id#(x,y)#term term …' }),
    pairs: arg.input({ about: 'what rid-pairs wrote for that input' }),
    output: arg.output({ about: 'the folder for the result' }),
  },
  options: {
    records: arg.flag({ about: 'write the two whole input lines after each pair' }),
    skipBadLines: arg.flag({ about: 'leave out malformed lines of INPUT, and those that repeat an id' }),
  },

  async run(sc, { input, pairs, output, ...options }) {
    const ids = readPairs(sc, pairs);
    const joined = joinLines(ids, await readRecords(sc, input, options)).cache();
    // A join drops a pair whose id has no record, and says nothing.
    const lost = (await ids.count()) - (await joined.count());
    if (lost > 0) throw new InputError(`INPUT lacks an id of ${lost} of the pairs. Run rid-pairs on the same INPUT.`);
    await savePairs(joined, output, options);
  },
});
