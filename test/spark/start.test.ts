// What can be told without Spark. A script stands in for spark-submit, and writes down its arguments.
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { freePort } from '../../packages/bench/src/cluster/daemon.ts';
import { decodeStream, encode, textOf } from '../../packages/spark/src/messages.ts';
import { flagsForCores, sparkOptions } from '../../packages/spark/src/options.ts';
import { readPackage } from '../../packages/spark/src/ship/packages.ts';
import { kindling, tempFolder } from '../support/command.ts';
import { needing } from '../support/needs.ts';

const withShell = needing('sh');

const STUB = `#!/bin/sh
case "$*" in --version) printf '/_/   version 9.1.0\\n  /_/\\n\\nUsing Scala version 2.13.0, Some VM, 1.8.0\\n'; exit ;; esac
case "$*$BROKEN" in *scala.tools.nsc.Main*yes) echo '/x/Wire.scala:7: error: not found'; exit 1 ;; esac
case "$*" in *scala.tools.nsc.Main*) while [ "$1" != -d ]; do shift; done; : > "$2"; exit ;; esac
printf '%s\\n' "$@" > "$SPARK_HOME/arguments"
echo 'Exception in thread "main" org.example.Trouble: the stub goes no further' >&2
exit 1`;

function stubHome() {
  const home = tempFolder({ 'bin/spark-submit': STUB });
  chmodSync(join(home, 'bin/spark-submit'), 0o755);
  return home;
}

const wordcount = (flags, env, input = 'jobs/samples/fire.txt', output = join(tempFolder(), 'out')) =>
  kindling(['run', ...flags, 'wordcount', input, output], { env });

for (const [master, handedOn] of [
  ['yarn', 'yarn'],
  ['k8s://https://127.0.0.1:1', 'k8s://https://127.0.0.1:1'],
  ['spark:local[3]', 'local[3,4]'],
]) {
  withShell(`${master} and the settings are handed to spark-submit, and its failure names the log`, async (t) => {
    const SPARK_HOME = stubHome();
    const setting = 'spark.app.name=two "words" $HOME';
    const { stderr, status } = await wordcount(['--master', master, '--conf', setting], { SPARK_HOME });
    const given = readFileSync(join(SPARK_HOME, 'arguments'), 'utf8').split('\n');
    t.deepEqual(given.slice(0, 6), ['--master', handedOn, '--deploy-mode', 'client', '--conf', setting]);
    t.regex(stderr, /^Spark ended unexpectedly, with status 1: .*the stub goes no further\n/);
    t.regex(readFileSync(/log is (.*)/.exec(stderr)[1], 'utf8'), /org\.example\.Trouble/);
    t.is(status, 1);
  });
}

withShell('a bridge that does not compile names the versions and the error', async (t) => {
  const env = { SPARK_HOME: stubHome(), BROKEN: 'yes', XDG_CACHE_HOME: tempFolder() };
  const { stderr } = await wordcount(['--master', 'yarn'], env);
  t.regex(stderr, /on Spark 9\.1\.0 with Scala 2\.13\.0 and Java 1\.8\.0 \(Wire\.scala:7: error: not found\)/);
});

test('cores are counted, and asked for, as each master does', (t) => {
  const conf = { 'spark.cores.max': '8', 'spark.executor.instances': '3', 'spark.executor.cores': '2' };
  const planned = (master) => sparkOptions({ master, conf, retries: 0, memory: 2 ** 30 }).parallelism;
  t.deepEqual(['spark://host:7077', 'yarn', 'k8s://host'].map(planned), [8, 6, 6]);
  t.regex(flagsForCores('spark://host:7077'), /cores\.max/);
  t.regex(flagsForCores('yarn'), /executor\.instances/);
});

withShell('no Spark', async (t) => {
  const master = ['--master', 'spark:local[2]'];
  const missing = await wordcount(master, { SPARK_HOME: undefined, PATH: tempFolder() });
  t.regex(missing.stderr, /no spark-submit on the PATH\. Run `pip install pyspark`/);
  const misplaced = await wordcount(master, { SPARK_HOME: tempFolder() });
  t.regex(misplaced.stderr, /SPARK_HOME is .*, which has no bin\/spark-submit/);
});

withShell('a master whose port is closed, also while the driver waits for a listing', async (t) => {
  const master = `spark://127.0.0.1:${await freePort()}`;
  for (const input of [undefined, 'file:///anything']) {
    const { stderr, status } = await wordcount(['--master', master], { SPARK_HOME: stubHome() }, input);
    t.true(stderr.startsWith(`The master ${master} does not answer (connect ECONNREFUSED`), stderr);
    t.is(status, 1);
  }
});

withShell('a malformed master or setting is wrong usage', async (t) => {
  for (const [flags, message] of [
    [['--master', 'spark://127.0.0.1'], /spark:\/\/HOST:PORT/],
    [['--master', 'spark:local[0]'], /master must be/],
    [['--master', 'yarn', '--conf', 'executor.memory=1g'], /would ignore the setting 'executor\.memory'/],
    [['--master', 'yarn', '--conf', 'spark.cores.max=many'], /spark\.cores\.max must be a whole number/],
  ]) {
    const { stderr, status } = await wordcount(flags, { SPARK_HOME: stubHome() });
    t.regex(stderr, message);
    t.is(status, 2);
  }
});

test('threads cannot reach a URL, and say so', async (t) => {
  const url = 'hdfs://127.0.0.1:1/x';
  for (const paths of [[url], [undefined, url]]) {
    t.regex((await wordcount([], {}, ...paths)).stderr, /^local\[2\] cannot reach hdfs:.*master of a cluster/);
  }
});

test('a package that cannot be shipped is named, with the cause', (t) => {
  const home = tempFolder({
    'node_modules/fast/build/fast.node': '',
    'node_modules/needy/package.json': '{ "dependencies": { "gone": "1" }, "optionalDependencies": { "extra": "1" } }',
  });
  const [fast, needy] = ['fast', 'needy'].map((name) => join(home, 'node_modules', name));
  t.throws(() => readPackage(fast, false), { message: /fast cannot be sent.*build\/fast\.node.*nativeAddons=true/ });
  t.is(readPackage(fast, true).entries.length, 1);
  t.throws(() => readPackage(needy, true), { message: /needy cannot be sent.*depends on gone, which is not/ });
});

test('messages survive being cut anywhere', (t) => {
  const bytes = Buffer.concat([...encode(['é', 12, '', [Buffer.from('a'), Buffer.from('b')]]), ...encode(['end', ''])]);
  for (let size = 1; size <= bytes.length; size++) {
    const heard = [];
    const take = decodeStream((message) => heard.push(message.map(textOf)));
    for (let at = 0; at < bytes.length; at += size) take(bytes.subarray(at, at + size));
    t.deepEqual(heard, [
      ['é', '12', '', 'ab'],
      ['end', ''],
    ]);
  }
});
