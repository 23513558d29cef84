// The similarity join a record at a time, in the three stages of Vernica, Carey and Li (SIGMOD 2010).
// simjoin.ts has the same stages and the same result, on blocks of bytes.
import { arg, job, type Funnel } from 'kindling';
import { compareIds, idKey, probingPrefix, spellNumber } from 'kindling/joins';
import { cellOf, cellsAround } from './simjoin-textbook/grid.ts';
import { readRecords, type Group, type Pair, type Projection } from './simjoin-textbook/records.ts';
import { showGroup, showJoined, showPair, showPrefix, showRouted } from './simjoin-textbook/show.ts';

const STEPS = ['all pairs', 'share a prefix term and a cell', 'are near enough', 'are similar enough'];

const groupName = (term: string | undefined, cell: string): string => `${term} in cell ${cell}`;

/** Compares every two records of a group. */
function* pairsIn([name, group]: Group, d: number, s: number, funnel: Funnel): Generator<Pair> {
  group.sort((a, b) => compareIds(a.id, b.id));
  for (const [i, a] of group.entries()) {
    for (const b of group.slice(i + 1)) {
      // Two records may meet in several groups. They count in one: that of their first shared term and last cell.
      const term = a.prefix.find((mine) => b.prefix.includes(mine));
      if (name !== groupName(term, cellOf(Math.max(a.x, b.x), Math.max(a.y, b.y), d))) continue;
      funnel.add('share a prefix term and a cell');
      const distance = Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
      if (distance > d) continue;
      funnel.add('are near enough');
      const union = new Set([...a.terms, ...b.terms]).size;
      const similarity = (a.terms.length + b.terms.length - union) / union;
      if (union === 0 || similarity < s) continue;
      funnel.add('are similar enough');
      yield { a: a.id, b: b.id, distance, similarity };
    }
  }
}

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

  async run(sc, { input, output, d, s, records: withLines, skipBadLines }) {
    // 1. Order the terms rarest first. A prefix will then hold rare terms, and few records will meet under each.
    const { records, rank } = await sc.phase('token ordering', async () => {
      const records = await readRecords(sc, input, skipBadLines);
      const order = await records
        .flatMap(({ terms }) => terms)
        .map((term) => [term, 1])
        .reduceByKey((a, b) => a + b)
        .sortBy(([term, count]) => [count, term])
        .setName('token order')
        .collect();
      return { records, rank: sc.broadcast(new Map(order.map(([term], place) => [term, place]))) };
    });

    // 2. Two similar records share a term of their prefixes, and two near ones a cell. So compare only within groups.
    const pairs = await sc.phase('RID pairs', async () => {
      const funnel = sc.funnel('pairs', STEPS);
      const count = await records.count();
      funnel.add('all pairs', (count * Math.max(0, count - 1)) / 2);

      const pairs = records
        .map(({ id, x, y, terms: unordered }): Projection => {
          const terms = unordered.toSorted((a, b) => rank.value.get(a)! - rank.value.get(b)!);
          // With s = 0 a pair need share no term, so every record gets the same prefix.
          const prefix = s === 0 ? ['(any)'] : terms.slice(0, probingPrefix(terms.length, s));
          return { id, x, y, terms, prefix };
        })
        .setName('prefixes')
        .showAs(showPrefix)
        .flatMap(function* (record): Generator<[string, Projection]> {
          for (const cell of cellsAround(record, d))
            for (const term of record.prefix) yield [groupName(term, cell), record];
        })
        .showAs(showRouted)
        .groupByKey()
        .setName('groups')
        .showAs(showGroup)
        .flatMap((group) => pairsIn(group, d, s, funnel))
        .setName('pairs')
        .showAs(showPair)
        .cache();
      await pairs.count();
      return pairs;
    });

    // 3. A pair holds only ids. Join it to its first record, and then to its second; sort; write.
    await sc.phase('record join', () => {
      const lines = records.map(({ id, line }) => [id, line]);
      return pairs
        .keyBy(({ a }) => a)
        .join(lines)
        .map(([, [pair, first]]) => [pair.b, { ...pair, first }])
        .join(lines)
        .map(([, [pair, second]]) => ({ ...pair, second }))
        .showAs(showJoined)
        .sortBy(({ a, b }) => [idKey(a), idKey(b)])
        .map(({ a, b, distance, similarity, first, second }) => {
          const pair = `(${a},${b}):${spellNumber(distance)}, ${spellNumber(similarity)}`;
          return withLines ? `${pair}\t${first}\t${second}` : pair;
        })
        .saveAsTextFile(output, { oneFile: true });
    });
  },
});
