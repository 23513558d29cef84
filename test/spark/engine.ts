// What is particular to Spark in caches, retries and faults.
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Block, Context } from 'kindling';
import { tempFolder } from '../support/command.ts';
import { CONF, loggedEvents, until } from './support.ts';

const add = (a, b) => a + b;

export function engineTests(test, shared) {
  const check = (name, body) => test.serial(name, (t) => body(t, shared.sc));

  check('tasks run on both workers, in processes of their own, and each is told once', async (t, sc) => {
    const folder = tempFolder();
    const events = [];
    const stopListening = sc.on((event) => events.push(event));
    const meet = () => {
      writeFileSync(join(folder, String(process.pid)), '');
      while (readdirSync(folder).length < 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      console.log('What a task prints does not disturb its frames.');
      return process.pid;
    };
    const pids = await sc.phase('meeting', () => sc.range(0, 2).map(meet).collect());
    stopListening();
    t.is(new Set([...pids, process.pid]).size, 3);
    const ofTasks = events.filter(({ type }) => type.startsWith('task-'));
    t.deepEqual(ofTasks.map(({ type }) => type).sort(), ['task-end', 'task-end', 'task-start', 'task-start']);
    t.is(new Set(ofTasks.map(({ worker }) => worker)).size, 2);

    await until(
      () => loggedEvents(shared.events).includes('"Stage Name":"meeting: range, map, collect"'),
      'the UI is told',
    );
  });

  check('large blocks keep their order and their bytes through a shuffle and a cache', async (t, sc) => {
    const blocks = sc.range(0, 24, 1, 3).map((n) => new Block(1, { n, xs: new Float64Array(300_000).fill(n) }));
    const sums = blocks
      .shuffle(({ columns }) => columns.n % 2, 2)
      .cache()
      .map(({ columns }) => columns.xs.reduce(add) / 300_000);
    const halves = [0, 1].map((odd) => Array.from({ length: 12 }, (_, i) => 2 * i + odd));
    t.deepEqual(await sums.glom().collect(), halves);
  });

  check('a long chain of caches is computed once', async (t, sc) => {
    const steps = sc.accumulator(0);
    let rdd = sc.range(0, 2);
    for (let i = 0; i < 15; i++) rdd = rdd.map((n) => (steps.add(1), n + 1)).cache();
    t.deepEqual([await rdd.collect(), await rdd.collect(), steps.value], [[15, 16], [15, 16], 30]);
  });

  check('an exception fails the job without a second try', async (t, sc) => {
    const calls = join(tempFolder(), 'calls');
    const failing = sc.range(0, 1, 1, 1).map(() => {
      appendFileSync(calls, 'x');
      throw new Error('no');
    });
    await t.throwsAsync(failing.count(), { name: 'TaskError' });
    t.is(readFileSync(calls, 'utf8'), 'x');
  });

  check('a task whose process dies is tried again, and counted once', async (t, sc) => {
    const died = join(tempFolder(), 'died');
    const seen = sc.accumulator(0);
    const pairs = sc.range(0, 100).map((n) => {
      seen.add(1);
      if (n === 70 && !existsSync(died)) process.exit((writeFileSync(died, ''), 3));
      return [n % 3, n];
    });
    t.deepEqual([await pairs.reduceByKey(add).values().sum(), seen.value, existsSync(died)], [4950, 100, true]);
  });

  check('a task whose process always dies is given up, and the log is named', async (t, sc) => {
    const dying = sc.range(0, 1, 1, 1).map(() => process.exit((console.error('last words'), 3)));
    const { message } = await t.throwsAsync(dying.count());
    t.regex(message, /died 4 times on partition 0 .*code 3\.\n {2}last words\nSpark's log is /);
    t.regex(readFileSync(message.split('log is ')[1], 'utf8'), /Node exited with code 3/);
  });

  check('a failure ends the tasks beside it, even in a loop', async (t, sc) => {
    const looping = join(tempFolder(), 'looping');
    const rdd = sc.range(0, 2).map((n) => {
      if (n === 1) for (writeFileSync(looping, String(process.pid)); ;);
      while (!existsSync(looping));
      throw new Error('no');
    });
    await t.throwsAsync(rdd.count(), { name: 'TaskError' });
    t.throws(() => process.kill(Number(readFileSync(looping, 'utf8')), 0), { code: 'ESRCH' });
  });

  check('a path that the executors cannot see is named, with the remedy', async (t, sc) => {
    const file = join(tempFolder({ 'mine.txt': 'a\n' }), 'mine.txt');
    const lines = sc.textFile(file);
    lines.getNumPartitions(); // The driver has seen it.
    rmSync(file);
    await t.throwsAsync(lines.count(), { message: /^Cannot read .*mine\.txt: no such.*an executor cannot.*hdfs:/ });
  });
}

export function noCoresTest(test, shared) {
  test.serial('a cluster with no free cores says so', async (t) => {
    // The shared context holds both.
    const sc = new Context({ master: shared.cluster.master, conf: { ...CONF, 'spark.kindling.waitSeconds': '20' } });
    t.teardown(() => sc.stop());
    await t.throwsAsync(sc.range(0, 2).count(), { message: /gave this job no core in 20 s.*\nSpark's log is / });
  });
}

export function lostWorkerTest(test, shared) {
  test.serial('a worker killed in mid-job changes nothing in the result', async (t) => {
    const { sc, cluster } = shared;
    t.teardown(() => sc.stop()); // The later tests need the core that is left.
    const folder = tempFolder();
    /** Holds each task until two are running, which makes both workers take part, and then until `alsoFor` exists. */
    const gate = (name, alsoFor) => (records) => {
      writeFileSync(join(folder, `${name}-${process.pid}`), '');
      const isOpen = (names) =>
        names.filter((one) => one.startsWith(name)).length >= 2 && (!alsoFor || names.includes(alsoFor));
      while (!isOpen(readdirSync(folder))) {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      }
      return records;
    };
    const calls = join(folder, 'calls');
    const seen = sc.accumulator(0);
    const pairs = sc
      .range(0, 4000, 1, 4)
      .mapPartitions(gate('map'))
      .mapPartitions((records) => (appendFileSync(calls, 'x'), records))
      .map((n) => (seen.add(1), [n % 7, n]))
      .cache();
    const groups = pairs.groupByKey(4).mapPartitions(gate('reduce', 'killed')).sortByKey().collect();

    await until(() => readdirSync(folder).filter((name) => name.startsWith('reduce')).length === 2, 'both reduce');
    await cluster.workers[0].kill();
    writeFileSync(join(folder, 'killed'), '');

    const all = Array.from({ length: 4000 }, (_, n) => n);
    t.deepEqual(
      await groups,
      [0, 1, 2, 3, 4, 5, 6].map((key) => [key, all.filter((n) => n % 7 === key)]),
    );
    t.deepEqual([await pairs.values().collect(), seen.value], [all, 4000]);
    t.true(readFileSync(calls, 'utf8').length > 4, 'what the worker held was computed again');
  });
}
