// What an author can ask for beside records: set-up on each worker, profiles, progress, and operators of their own.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context, KindlingError, perWorker } from 'kindling';
import { tempFolder } from '../support/command.ts';

function contextFor(t, options) {
  const sc = new Context(options);
  t.teardown(() => sc.stop());
  return sc;
}

test('perWorker makes its value once in each thread, and again if its promise failed', async (t) => {
  const sc = contextFor(t, { master: 'local[1]', partitions: 3 });
  const calls = perWorker(() => ({ count: 0 }));
  const counts = sc.range(0, 3).map(() => ++calls.value.count);
  t.deepEqual([await counts.collect(), await counts.collect(), calls.value.count], [[1, 2, 3], [4, 5, 6], 0]);
  const connection = perWorker(async () => {
    if (++calls.value.count === 7) throw new Error('refused');
    return 'open';
  });
  const states = sc.range(0, 3).mapAsync(() => connection.value);
  await t.throwsAsync(states.collect(), { message: /refused/ });
  t.deepEqual(await states.collect(), ['open', 'open', 'open']);
});

test('a profile names the functions of the user, at their lines', async (t) => {
  const profile = join(tempFolder(), 'profiles');
  const sc = contextFor(t, { master: 'local[1]', profile });
  const burnTime = () => {
    let sum = 0;
    for (let n = 0; n < 3e7; n++) sum += Math.sqrt(n);
    return sum;
  };
  await sc.range(0, 2).foreach(() => burnTime());
  t.deepEqual(readdirSync(profile), ['stage-0-task-0.cpuprofile', 'stage-0-task-1.cpuprofile']);
  const { nodes } = JSON.parse(readFileSync(join(profile, 'stage-0-task-0.cpuprofile'), 'utf8'));
  const { url, lineNumber } = nodes.find(({ callFrame }) => callFrame.functionName === 'burnTime').callFrame;
  t.regex(readFileSync(new URL(url), 'utf8').split('\n')[lineNumber], /const burnTime/);
});

for (const master of ['local[1]', 'inline']) {
  test(`${master}: a slow task tells its progress within one batch`, async (t) => {
    const sc = contextFor(t, { master, partitions: 1 });
    const fractions = [];
    sc.driver.onProgress = ({ fraction }) => fractions.push(fraction);
    const slowly = (n) => {
      for (const start = Date.now(); n >= 2 && n < 4 && Date.now() - start < 110;);
      return n;
    };
    t.is(await sc.range(0, 10).repartition(1).map(slowly).sum(), 45);
    t.true(
      fractions.some((fraction) => fraction > 0.2 && fraction < 0.9),
      fractions.join(),
    );
  });
}

test('a destroyed broadcast is refused, and an unpersisted one is sent again', async (t) => {
  const sc = contextFor(t, { master: 'local[1]' });
  const shared = sc.broadcast([7]);
  const read = sc.range(0, 1).map(() => shared.value[0]);
  t.is(await read.first(), 7);
  shared.unpersist();
  t.is(await read.first(), 7);
  shared.destroy();
  await t.throwsAsync(read.first(), { message: /broadcast was destroyed/ });
});

test('a histogram passes over what is missing', async (t) => {
  const sc = contextFor(t, { master: 'inline' });
  const numbers = sc.parallelize([1, null, NaN, 3, undefined]);
  t.deepEqual(
    [await numbers.histogram(2), (await numbers.histogram([0, 9]))[1]],
    [
      [
        [1, 2, 3],
        [1, 1],
      ],
      [2],
    ],
  );
});

test('an async operator names its RDDs after an await, and its refusals, and nothing else', async (t) => {
  const sc = contextFor(t, { master: 'inline' });
  const shares = (numbers, weigh) =>
    numbers.context.operator('shares', async () => {
      const total = await numbers.sum();
      if (total === 0) throw new KindlingError('the total is 0.');
      return numbers.map((n) => weigh(n) / total);
    });
  const pending = shares(sc.range(1, 4), (n) => n.missing.field);
  const meanwhile = sc.range(1, 4).map(String);
  await t.throwsAsync((await pending).collect(), { message: /^shares at .*tools.test.ts:\d+ failed/ });
  await t.throwsAsync(shares(sc.range(0, 1), Number), { message: /^shares at .*:\d+: the total is 0/ });
  t.regex(meanwhile.toDebugString(), /^\(2\) map at /);
});
