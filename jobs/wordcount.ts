import { arg, job } from 'kindling';

export default job({
  about: 'Count the words of a text. A word is whatever stands between spaces.',
  args: { input: arg.input({ about: 'the text' }), output: arg.output({ about: 'gets lines of word<TAB>count' }) },
  async run(sc, { input, output }) {
    await sc
      .textFile(input)
      .flatMap((line) => line.match(/\S+/g) ?? [])
      .map((word) => [word, 1])
      .reduceByKey((a, b) => a + b)
      .map(([word, count]) => `${word}\t${count}`)
      .saveAsTextFile(output);
  },
});
