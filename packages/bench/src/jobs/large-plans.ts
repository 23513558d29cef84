// Plans of many steps or many partitions, on a few records.
import { arg, type Context, job, type RDD } from 'kindling';

function repeat<T>(times: number, first: T, next: (last: T, round: number) => T): T {
  let last = first;
  for (let round = 0; round < times; round++) last = next(last, round);
  return last;
}

const PLANS: Record<string, (sc: Context, size: number) => RDD<unknown>> = {
  maps: (sc, size) => repeat(size, sc.range(0, 6), (rdd) => rdd.map((n) => n + 1)),
  chain: (sc, size) => repeat(size - 1, sc.parallelize([0], 1), (rdd, i) => rdd.union(sc.parallelize([i], 1))),
  union: (sc, size) => sc.union(Array.from({ length: size }, (_, i) => sc.parallelize([i]))),
  partitions: (sc, size) => sc.range(0, 6, 1, size).distinct(),
};

export default job({
  about: 'Count the records of a large plan.',
  args: { plan: arg.choice(Object.keys(PLANS)), size: arg.integer({ min: 1 }) },
  async run(sc, { plan, size }) {
    console.log(await PLANS[plan](sc, size).count());
  },
});
