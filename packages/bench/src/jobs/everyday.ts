// The five jobs of yardstick/pyspark-jobs.py, line for line: a record at a time, as anyone would write them.
import { arg, job, type RDD } from 'kindling';

const NAMES = ['wordcount', 'index', 'sort', 'join', 'pagerank'] as const;

export default job({
  about: 'Run one of five everyday jobs.',
  args: { name: arg.choice(NAMES), recordsPath: arg.input(), linksPath: arg.input(), output: arg.output() },
  async run(sc, { name, recordsPath, linksPath, output }) {
    const records = sc.textFile(recordsPath).map((line) => line.split('#'));
    const links = sc.textFile(linksPath).map((line) => line.split(' ').map(Number) as [number, number]);

    function wordcount(): RDD<string> {
      const words = records.flatMap((fields) => fields[2].split(' '));
      return words
        .map((word) => [word, 1])
        .reduceByKey((a, b) => a + b)
        .map(([word, count]) => `${word}\t${count}`);
    }

    function index(): RDD<string> {
      const postings = records.flatMap((fields) =>
        fields[2].split(' ').map((word): [string, number] => [word, Number(fields[0])]),
      );
      return postings.groupByKey().map(([word, ids]) => `${word}\t${ids.sort((a, b) => a - b).join(',')}`);
    }

    function sort(): RDD<string> {
      return records.sortBy((fields) => [fields[2], Number(fields[0])]).map((fields) => fields.join('#'));
    }

    function join(): RDD<string> {
      const places = records.map((fields) => [Number(fields[0]), fields[1]]);
      return links.join(places).map(([, [to, place]]) => `${to}\t${place}`);
    }

    function pagerank(): RDD<string> {
      const pages = links.groupByKey(2).cache();
      let ranks = pages.mapValues(() => 1);
      for (let round = 0; round < 10; round++) {
        const shares = pages
          .join(ranks, 2)
          .values()
          .flatMap(([targets, rank]) => targets.map((to): [number, number] => [to, rank / targets.length]));
        ranks = shares.reduceByKey((a, b) => a + b, 2).mapValues((total) => 0.15 + 0.85 * total);
      }
      return ranks.map(([page, rank]) => `${page}\t${rank.toFixed(6)}`);
    }

    await { wordcount, index, sort, join, pagerank }[name]().saveAsTextFile(output);
  },
});
