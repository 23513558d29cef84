// The spatial and textual similarity join, in the three stages of Vernica, Carey and Li (SIGMOD 2010).
// simjoin-textbook.ts is the same a record at a time, and the one to read first.
import { arg, job } from 'kindling';
import {
  findRidPairs,
  joinOptions,
  joinRecords,
  lessonFor,
  openRecords,
  orderTokens,
  placeOptions,
  stagesLecture,
} from 'kindling/joins';

export default job({
  about: 'Find all pairs of records that are at most d apart, and whose terms have a similarity of at least s.',
  args: {
    input: arg.input({ about: 'lines of id#(x,y)#term term …, or a table: CSV, JSON or Parquet' }),
    output: arg.output({ about: 'the folder for the pairs' }),
    d: arg.number({ min: 0, about: 'the greatest distance' }),
    s: arg.number({ min: 0, max: 1, about: 'the least similarity' }),
  },
  options: { ...placeOptions, ...joinOptions },

  async run(sc, { input: path, d, s, measure, best, ...options }) {
    const input = await openRecords(sc, path, options.km ? 'globe' : 'plane', options);
    const lesson = lessonFor(sc, options);

    const records = await orderTokens(sc, input, lesson);
    const pairs = await findRidPairs(sc, records, { d, s, measure, best }, lesson);
    await joinRecords(sc, records, pairs, options, lesson);
    return { records, pairs };
  },

  lecture: stagesLecture,
});
