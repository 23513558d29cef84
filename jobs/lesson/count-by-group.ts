// Word count with groupByKey: every 1 crosses the shuffle.
import { arg, job } from 'kindling';

export default job({
  args: { input: arg.input() },
  async run(sc, { input }) {
    const counts = await sc
      .textFile(input)
      .flatMap((line) => line.split(' '))
      .map((word) => [word, 1])
      .groupByKey()
      .mapValues((ones) => ones.length)
      .collectAsMap();
    console.log(counts);
  },
});
