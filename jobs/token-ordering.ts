// Stage 1 of the similarity join of Vernica, Carey and Li (SIGMOD 2010): a word count, sorted with the rarest first.
// Stage 2 looks only at the first terms of each record. If those are rare, few records have one in common.
import { arg, job, type RDD } from 'kindling';
import { type LineRecord, readRecords } from 'kindling/joins';

export function orderTerms(records: RDD<LineRecord>): RDD<[term: string, count: number]> {
  return records
    .flatMap(({ terms }) => terms)
    .map((term) => [term, 1])
    .reduceByKey((a, b) => a + b)
    .sortBy(([term, count]) => [count, term])
    .setName('token order');
}

export default job({
  about: 'Stage 1 of simjoin-textbook: count the records that have each term, and order the terms rarest first.',
  args: {
    input: arg.input({ about: 'lines of id#(x,y)#term term …' }),
    order: arg.output({ about: 'gets lines of term<TAB>count' }),
  },
  options: { skipBadLines: arg.flag({ about: 'leave out malformed lines, and those that repeat an id' }) },

  async run(sc, { input, order, skipBadLines }) {
    const records = await readRecords(sc, input, { skipBadLines });
    await orderTerms(records)
      .map(([term, count]) => `${term}\t${count}`)
      .saveAsTextFile(order, { oneFile: true });
  },
});
