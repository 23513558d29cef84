import { arg, job } from 'kindling';
import { similarityJoin, spellNumber } from 'kindling/joins';

export default job({
  about: 'simjoin as a user would write it: parse the lines into objects, and call similarityJoin.',
  args: { input: arg.input(), output: arg.output(), d: arg.number(), s: arg.number() },
  async run(sc, { input, output, d, s }) {
    const records = sc.textFile(input).map((line) => {
      const [id, place, text] = line.split('#');
      const [x, y] = place.slice(1, -1).split(',').map(Number);
      return { id, x, y, terms: text.split(' ') };
    });
    const pairs = await similarityJoin(records, {
      terms: (record) => record.terms,
      similarity: s,
      place: (record) => [record.x, record.y],
      distance: d,
    });
    await pairs
      .map(({ a, b, distance, similarity }) => `(${a.id},${b.id}):${spellNumber(distance)}, ${spellNumber(similarity)}`)
      .saveAsTextFile(output, { oneFile: true });
  },
});
