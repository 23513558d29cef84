// Spark 3.5, behind a `spark-submit` that stays the same while the Spark that it leads to changes, as pyenv's does.
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { installSpark } from '../../packages/bench/src/cluster/index.ts';
import { kindling, readOutput, root, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { fromCondaForge } from '../support/programs.ts';
import { CACHE, eventLogIn, flagsFor, loggedEvents } from './support.ts';

const [newest, old] = [installSpark(), installSpark('3.5.10')];
const JAVA_8 = fromCondaForge('openjdk=8');

const shims = tempFolder({ 'spark-submit': '#!/bin/sh\nSPARK_HOME=$CHOSEN exec "$CHOSEN/bin/spark-submit" "$@"\n' });
chmodSync(join(shims, 'spark-submit'), 0o755);

/** Gives what the job printed, and what Spark noted of the run. */
async function runOn(spark, argv, { cwd, env = {}, conf = {} }) {
  const events = tempFolder();
  const outcome = await kindling(['run', ...flagsFor('spark:local[2]', { ...eventLogIn(events), ...conf }), ...argv], {
    cwd,
    env: {
      ...CACHE,
      ...spark.env,
      SPARK_HOME: undefined,
      CHOSEN: spark.home,
      PATH: `${shims}:${process.env.PATH}`,
      ...env,
    },
  });
  return { ...outcome, events: loggedEvents(events) };
}

test.serial('Spark 4 takes a broadcast of 500 MB in its default heap, and makes room for Node', async (t) => {
  const body = `const bytes = randomFillSync(new Uint8Array(500e6));
    const sent = sc.broadcast(bytes);
    const digest = (data) => createHash('sha1').update(data).digest('hex');
    console.log((await sc.range(0, 1, 1, 1).map(() => digest(sent.value)).first()) === digest(bytes));`;
  const cwd = tempFolder({ 'job.ts': jobWith(body, `import { createHash, randomFillSync } from 'node:crypto';`) });
  const { stdout, stderr, events } = await runOn(newest, ['job.ts'], { cwd, conf: { 'spark.executor.cores': 2 } });
  t.deepEqual([stdout, stderr], ['true\n', '']);
  t.regex(events, new RegExp(`"spark.executor.memoryOverhead":"${384 + 2 * 2560}m"`));
});

test.serial("Spark 3.5 on Java 8 runs simjoin, and leaves the user's own overhead", async (t) => {
  const cwd = tempFolder({ 'spark-defaults.conf': 'spark.executor.memoryOverheadFactor 0.5\n' });
  const simjoin = (out) => ['--partitions', '3', 'simjoin', join(root, 'jobs/samples/places.txt'), out, '2', '0.5'];
  const env = { JAVA_HOME: JAVA_8, SPARK_CONF_DIR: cwd };
  const { status, stderr, events } = await runOn(old, simjoin('out'), { cwd, env });
  t.deepEqual([status, stderr], [0, '']);
  t.regex(events, /"Spark Version":"3\.5\.[^]*"Java Version":"1\.8/);
  t.notRegex(events, /"spark.executor.memoryOverhead"/);
  await kindling(['run', ...simjoin('expected')], { cwd });
  t.is(readOutput(join(cwd, 'out')), readOutput(join(cwd, 'expected')));
});

test.serial("Spark 3.5 on Java 17 shuffles, caches, saves to a URL, and names a failure's line", async (t) => {
  const cwd = tempFolder({
    'job.ts': jobWith(`const sums = sc.range(0, 9).keyBy((n) => n % 2).reduceByKey((a, b) => a + b).cache();
      await sums.sortByKey().values().saveAsTextFile('file://' + process.cwd() + '/out', { oneFile: true });
      await sums.map(([key]) => key.not.there).count();`),
  });
  const { stderr, events } = await runOn(old, ['job.ts'], { cwd });
  t.regex(stderr, /^map at job\.ts:6 failed/);
  t.regex(events, /"Spark Version":"3\.5\.[^]*"Java Version":"17/);
  t.is(readFileSync(join(cwd, 'out/part-00000'), 'utf8'), '20\n16\n');
});
