// PageRank: how much of its time a surfer spends on each page, who follows a random link with probability `damping`
// and otherwise jumps to a random page. It shows iteration: the links are read and grouped once, and used in every round.
import { arg, job } from 'kindling';
import { linkOptions, readLinks } from './pagerank/links.ts';

export default job({
  about: 'Rank the pages of a graph by PageRank. The ranks add up to 1.',
  args: {
    input: arg.input({ about: 'lines of "from to", in which "# " starts a comment, or a table of links' }),
    output: arg.output({ about: 'gets lines of page<TAB>rank, highest first' }),
  },
  options: {
    iterations: arg.integer({ min: 0, default: 20, short: 'n', about: 'how many rounds to run' }),
    damping: arg.number({ min: 0, max: 1, default: 0.85, about: 'the chance that the surfer follows a link' }),
    ...linkOptions,
  },
  async run(sc, { input, output, iterations, damping, ...options }) {
    // Every page has an entry, also one that is only linked to. A link that is listed twice counts once.
    const links = (await readLinks(sc, input, options))
      .flatMap(([from, to]): [string, string[]][] => [
        [from, [to]],
        [to, []],
      ])
      .groupByKey()
      .mapValues((targets) => [...new Set([...targets].flat())])
      .cache();
    const pageCount = await sc.phase('read links', () => links.count());

    let pages = links.mapValues((targets) => ({ targets, rank: 1 / pageCount }));
    for (let round = 1; round <= iterations; round++) {
      pages = await sc.phase(`round ${round}`, async () => {
        // From a page with no links, the surfer can only jump.
        const stranded = await pages.map(([, { targets, rank }]) => (targets.length === 0 ? rank : 0)).sum();
        const byJumps = (1 - damping + damping * stranded) / pageCount;
        const byLinks = pages
          .flatMap(([, { targets, rank }]) => targets.map((to): [string, number] => [to, rank / targets.length]))
          .reduceByKey((a, b) => a + b);
        // Both sides are partitioned by page already, so this join shuffles nothing.
        return links
          .leftOuterJoin(byLinks)
          .mapValues(([targets, sum]) => ({ targets, rank: byJumps + damping * (sum ?? 0) }));
      });
    }

    await sc.phase('write', () =>
      pages
        // The last bits of a sum depend on the order of its terms. Rounded, equal ranks tie on any number of threads.
        .mapValues(({ rank }) => Number(rank.toPrecision(6)))
        .sortBy(([page, rank]) => [-rank, page])
        .map(([page, rank]) => `${page}\t${rank}`)
        .saveAsTextFile(output),
    );
  },
});
