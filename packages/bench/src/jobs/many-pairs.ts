import { arg, job, type RDD } from 'kindling';

const PAIRS = 20_000_000;
const KEYS = 10_000_000;

/** A checksum of a line's characters. */
function checksumOf(line: string): number {
  let sum = 0;
  for (let i = 0; i < line.length; i++) sum = (Math.imul(sum, 31) + line.charCodeAt(i)) & 0xffffff;
  return sum;
}

export default job({
  about: 'Run a keyed operator over 20 million pairs with 10 million keys, and print a digest of the result.',
  args: { operator: arg.choice(['sortByKey', 'groupByKey', 'reduceByKey', 'join']) },
  async run(sc, { operator }) {
    const pairs = sc.range(0, PAIRS).map((n) => [`key-${(n * 7919) % KEYS}`, n]);
    const results: Record<typeof operator, () => RDD<unknown>> = {
      // Each key is marked with whether it is in order, so that the digest tells.
      sortByKey: () =>
        pairs.sortByKey().mapPartitions(function* (sorted) {
          let last = '';
          for (const [key, n] of sorted) yield [key, n, last <= (last = key)];
        }),
      groupByKey: () => pairs.groupByKey(),
      reduceByKey: () => pairs.reduceByKey((a, b) => a + b),
      join: () => pairs.join(sc.range(0, KEYS).map((n) => [`key-${n}`, n])),
    };
    const { count, sum } = await results[operator]()
      .map((record) => checksumOf(String(record)))
      .stats();
    console.log(count, sum);
  },
});
