import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import test from 'ava';
import { Context } from 'kindling';
import { readOutput, tempFolder } from '../support/command.ts';

function contextFor(t, options) {
  const sc = new Context(options);
  t.teardown(() => sc.stop());
  return sc;
}

/** Counts, across threads and their deaths, how often it has been called with this file. */
function nextTry(file) {
  appendFileSync(file, 'x');
  return readFileSync(file).length;
}

const deaths = {
  'exits with 0': [() => process.exit(0), /exited with code 0/],
  'exits with 7': [() => process.exit(7), /exited with code 7/],
  'throws from a timer': [
    () =>
      new Promise(() =>
        setTimeout(() => {
          throw new Error('stray');
        }),
      ),
    /nothing caught Error: stray/,
  ],
  'waits for nothing': [() => new Promise(() => {}), /nothing can settle/],
  'runs out of heap': [
    () => {
      for (const hoard = []; ;) hoard.push(Array(100_000).fill(0.5));
    },
    /ran out of memory.*--memory/,
  ],
};

for (const [name, [die, message]] of Object.entries(deaths)) {
  test.serial(`a worker that ${name} is replaced, and after four tries the job says why`, async (t) => {
    const sc = contextFor(t, { memory: '64m' });
    const added = sc.accumulator(0);
    const dying = (file, times) =>
      sc
        .range(0, 6)
        .repartition(2)
        .mapAsync(async (n) => {
          added.add(1);
          if (n === 4 && nextTry(file) <= times) await die();
          return n;
        });
    const folder = tempFolder();
    t.deepEqual([await dying(join(folder, 'once'), 1).sum(), added.value], [15, 6]);
    const error = await t.throwsAsync(dying(join(folder, 'always'), 99).sum(), { message });
    t.regex(error.message, /died 4 times on partition \d of the stage \(repartition, mapAsync, sum\)/);
    t.is(readFileSync(join(folder, 'always')).length, 4);
  });
}

test.serial('an exception fails at once, unless retries are asked for', async (t) => {
  const flaky = (sc, file = join(tempFolder(), 'tries')) =>
    sc.range(0, 1).map(() => {
      const tries = nextTry(file);
      if (tries < 3) throw new Error(`try ${tries}`);
      return tries;
    });
  await t.throwsAsync(flaky(contextFor(t)).collect(), { message: /try 1/ });
  await t.throwsAsync(flaky(contextFor(t, { retries: 1 })).collect(), { message: /try 2/ });
  t.deepEqual(await flaky(contextFor(t, { retries: 2 })).collect(), [3]);
});

test.serial('a failure ends a sibling in a busy loop, and the context goes on', async (t) => {
  const sc = contextFor(t);
  const stuck = sc.range(0, 2).map((n) => {
    while (n === 0);
    throw new Error('failed');
  });
  await t.throwsAsync(stuck.count(), { message: /failed/ });
  t.is(await sc.range(0, 9).count(), 9);
});

test.serial('stop rejects the running and the waiting actions', async (t) => {
  const sc = contextFor(t);
  const spin = () =>
    sc.range(0, 4, 1, 4).foreach(() => {
      for (;;);
    });
  const actions = [spin(), spin()].map((action) => t.throwsAsync(action, { message: 'The context was stopped.' }));
  await new Promise((started) => sc.on(({ type }) => type === 'task-start' && started()));
  await Promise.all([sc.stop(), ...actions]);
});

test.serial('tasks really run at the same time', async (t) => {
  const folder = tempFolder();
  const meet = (n) => {
    appendFileSync(join(folder, String(n)), '');
    while (readdirSync(folder).length < 3);
    return process.getBuiltinModule('node:worker_threads').threadId;
  };
  const threads = await contextFor(t, { master: 'local[3]' }).range(0, 3).map(meet).collect();
  t.is(new Set([threadId, ...threads]).size, 4);
});

test.serial('workers killed at random under a tiny budget change nothing', async (t) => {
  async function run(sc, seed) {
    const folder = tempFolder();
    // Each task of each step dies on its first tries, as the seed decides, at a record that the seed decides too.
    const risky = (rdd, step) =>
      rdd.mapPartitionsWithIndex(function* (partition, records) {
        const tries = seed && nextTry(join(folder, `${step}-${partition}`));
        const lot =
          ((seed * 7919 + step * 104_729 + partition * 1_299_709 + tries * 15_485_863) ** 2 % 10_007) / 10_007;
        let left = seed && tries < 3 && lot < 0.5 ? Math.floor(lot * 4000) : -1;
        for (const record of records) {
          if (left-- === 0) process.exit(tries);
          yield record;
        }
      });
    const counted = sc.accumulator(0);
    const pairs = risky(sc.range(0, 40_000, 1, 4), 1)
      .map((n) => (counted.add(1), [`k${(n * 31) % 15_000}`, n]))
      .cache();
    const sums = risky(
      pairs.reduceByKey((a, b) => a + b),
      2,
    );
    await risky(
      pairs.join(sums).sortBy(([key, [n]]) => [key, n]),
      3,
    ).saveAsTextFile(join(folder, 'out'));
    return [readOutput(join(folder, 'out')), counted.value];
  }
  const expected = await run(contextFor(t), 0);
  const sc = contextFor(t, { memory: '2m' });
  let deaths = 0;
  sc.on(({ type }) => type === 'task-failed' && deaths++);
  for (const seed of [1, 2]) t.deepEqual(await run(sc, seed), expected);
  t.true(deaths >= 8, `${deaths} deaths`);
});
