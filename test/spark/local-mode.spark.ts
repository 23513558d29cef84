// A real Spark, and no cluster.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import test from 'ava';
import { installSpark } from '../../packages/bench/src/cluster/index.ts';
import { kindling, tempFolder } from '../support/command.ts';
import { CACHE, flagsFor } from './support.ts';

const spark = installSpark();
const env = { ...CACHE, ...spark.env };
const wordcount = (flags, changes) =>
  kindling(['run', ...flags, 'wordcount', 'jobs/samples/fire.txt', join(tempFolder(), 'out')], {
    env: { ...env, ...changes },
  });

test.serial("the shell runs on Spark's local mode, with nothing but pip's spark-submit on the path", async (t) => {
  const PATH = `${join(spark.env.PYSPARK_PYTHON, '..')}:${process.env.PATH}`;
  const { stdout, stderr, status } = await kindling(['shell', ...flagsFor('spark:local[2]')], {
    stdin: 'const by = 3;\nawait sc.range(0, 9).keyBy((n) => n % by).reduceByKey((a, b) => a + b).values().max()\n',
    env: { ...env, SPARK_HOME: undefined, PYSPARK_PYTHON: undefined, PATH },
  });
  t.deepEqual([stdout, stderr, status], ['15\n', '', 0]);
});

test('each task sends its profile to the driver', async (t) => {
  const profiles = join(tempFolder(), 'profiles');
  const { stderr, status } = await wordcount([
    ...flagsFor('spark:local[1]'),
    '--partitions',
    '1',
    '--profile',
    profiles,
  ]);
  t.is(status, 0, stderr);
  t.deepEqual(readdirSync(profiles), ['stage-0-task-0.cpuprofile', 'stage-1-task-0.cpuprofile']);
});

test('no Node on an executor', async (t) => {
  const { stderr, status } = await wordcount(flagsFor('spark:local[1]', { 'spark.kindling.node': 'no-such-node' }));
  t.regex(stderr, /^Node could not be started by executor .*no-such-node.*Install Node 20 .*\nSpark's log is /);
  t.is(status, 1);
});

test('no Java', async (t) => {
  const { stderr, status } = await wordcount(flagsFor('spark:local[1]'), { JAVA_HOME: tempFolder() });
  t.regex(stderr, /^Spark needs Java, and found none\. Install Java 17.*\nSpark's log is /);
  t.is(status, 1);
});

test('a master that takes the connection and says nothing', async (t) => {
  const silent = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  t.teardown(() => silent.close());
  await once(silent, 'listening');
  const master = `spark://127.0.0.1:${silent.address().port}`;
  const { stderr, status } = await wordcount(flagsFor(master, { 'spark.kindling.waitSeconds': 6 }));
  t.true(stderr.startsWith(`The master ${master} does not answer (not in 6 s).`), stderr);
  t.is(status, 1);
});
