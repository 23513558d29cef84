// The set-similarity join of Vernica, Carey and Li (SIGMOD 2010): simjoin.ts with every record at the same place.
import { arg, job } from 'kindling';
import {
  findRidPairs,
  joinOptions,
  joinRecords,
  lessonFor,
  openRecords,
  orderTokens,
  stagesLecture,
} from 'kindling/joins';

export default job({
  about: 'Find all pairs of sets whose similarity is at least s.',
  args: {
    input: arg.input({ about: 'lines of id token token …, or a table: CSV, JSON or Parquet' }),
    output: arg.output({ about: 'the folder for the pairs' }),
    s: arg.number({ min: 0, max: 1, about: 'the least similarity' }),
  },
  options: joinOptions,

  async run(sc, { input: path, s, measure, best, ...options }) {
    const input = await openRecords(sc, path, 'none', options);
    const lesson = lessonFor(sc, options);

    const records = await orderTokens(sc, input, lesson);
    const pairs = await findRidPairs(sc, records, { d: 0, s, measure, best }, lesson);
    await joinRecords(sc, records, pairs, options, lesson);
    return { records, pairs };
  },

  lecture: stagesLecture,
});
