import test from 'ava';
import { Context } from 'kindling';
import textbook from '../../jobs/simjoin-textbook.ts';
import simjoin from '../../jobs/simjoin.ts';

/** A test for each version of the join, on each number of threads and partitions. */
export function onEveryShape(title: string, check) {
  for (const [name, job] of Object.entries({ simjoin, textbook })) {
    for (const threads of [1, 2, 3]) {
      for (const partitions of [1, 2, 7]) {
        test.serial(`${name}: ${title} on ${threads} threads and ${partitions} partitions`, async (t) => {
          const sc = new Context({ master: `local[${threads}]`, partitions });
          sc.on(() => {});
          t.teardown(() => sc.stop());
          await check(t, job, sc);
        });
      }
    }
  }
}
