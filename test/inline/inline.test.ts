// What only the inline back end does. conformance.test.ts has what all must do.
import test from 'ava';
import { Context } from 'kindling';

const sc = new Context({ master: 'inline', retries: 1 });
test.after.always(() => sc.stop());

test.serial('functions run in place, and records are still copies', async (t) => {
  const seen = [];
  const record = { n: 1 };
  await sc.parallelize([record]).foreach((copy) => seen.push(copy));
  t.deepEqual(seen, [record]);
  t.not(seen[0], record);
});

test.serial('an accumulator counts a task once, and not while the task waits', async (t) => {
  const total = sc.accumulator(0);
  const { promise: waiting, resolve: arrive } = withResolvers();
  const { promise: released, resolve: release } = withResolvers();
  let tries = 0;
  const done = sc.range(0, 1, 1, 1).foreach(async () => {
    total.add(1);
    arrive();
    await released;
    if (++tries === 1) throw new Error('once');
  });
  await waiting;
  total.add(10);
  t.is(total.value, 10);
  release();
  await done;
  t.deepEqual([total.value, tries], [11, 2]);
});

test.serial('a task may not use an RDD or read an accumulator, as on any back end', async (t) => {
  const numbers = sc.range(0, 2);
  const total = sc.accumulator(0);
  await t.throwsAsync(numbers.mapAsync(() => numbers.count()).collect(), { message: /only the driver can/ });
  await t.throwsAsync(numbers.map(() => total.value).collect(), { message: /only add to an accumulator/ });
});

test.serial('stop rejects an action whose task waits for ever', async (t) => {
  const own = new Context({ master: 'inline' });
  const { promise: waiting, resolve: arrive } = withResolvers();
  const stuck = t.throwsAsync(
    own.range(0, 1).foreach(() => new Promise(() => arrive())),
    { message: /stopped/ },
  );
  await waiting;
  await own.stop();
  await stuck;
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}
