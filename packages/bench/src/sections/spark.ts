// Kindling on a Spark cluster of two one-core workers: against PySpark on the same cluster, and against threads.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { type Cluster, startCluster } from '../cluster/index.ts';
import { generated, madeOnce, publicData, towns } from '../inputs.ts';
import type { StageBytes } from '../jobs/stage-bytes.ts';
import { type Contender, kindling, race, runOnce } from '../measure.ts';
import { checkAgreement, checkSameBytes } from '../outputs.ts';
import { pyspark } from '../peers.ts';
import { benchJob, Unavailable, workPath, yardstick } from '../places.ts';
import { count, ifAvailable, peak, ratio, type Section, table, time } from '../table.ts';
import { simjoin, WORKLOADS } from './join.ts';

const POINTS = 20_000_000;
/** How far a point may lie from the pickup that it is copied from, in degrees: about 500 m. */
const SCATTER = 0.005;

/** GNU time would give the peak of Spark's JVM, so the Node driver tells its own as it exits. */
const TELL_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync, writeFileSync } from 'node:fs';
  process.on('exit', () => {
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    writeFileSync(process.env.PEAK_FILE, /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
  });`)}`;

function scatteredPickups(): string {
  const lines = readFileSync(publicData('spatial/taxi-pickups.csv'), 'utf8').trim().split('\n');
  const pickups = lines.map((line) => line.split(',').map(Number));
  return generated('scattered-pickups', POINTS, (index, random) =>
    pickups[index % pickups.length].map((at) => (at + SCATTER * (2 * random() - 1)).toFixed(6)).join(),
  );
}

function againstPySpark({ master, env }: Cluster, rounds: number): string {
  const [workload] = WORKLOADS;
  const ours = { ...simjoin(workload, '--master', master), env };
  const theirs = pyspark('pyspark-join.py', (output) => [workload.input(), output, workload.d, workload.s], master);
  const [a, b] = race([ours, theirs], rounds, false);
  checkSameBytes(ours.output, theirs.output);
  return table(
    ['On the cluster', 'Kindling', 'PySpark', 'Kindling ÷ PySpark'],
    [['simjoin on towns', time(a), time(b), ratio(a, b)]],
  );
}

function rangeJoin({ master, env }: Cluster): string {
  const query = ['rangejoinquery', scatteredPickups(), publicData('spatial/taxi-zones.csv')];
  const PEAK_FILE = workPath('driver-peak');
  const on = (flags: string[]): Contender => {
    const [node, ...args] = kindling([...flags, 'spatial', workPath('out-spatial'), ...query]).command;
    return { command: [node, '--import', TELL_PEAK, ...args], env: { ...env, PEAK_FILE } };
  };
  const [local, spark] = [[], ['--master', master]].map((flags) => ({
    ...runOnce(on(flags), false),
    megabytes: Number(readFileSync(PEAK_FILE, 'utf8')) / 1024,
  }));
  checkAgreement('the range join on threads and on Spark', local.stdout === spark.stdout);
  const matches = count(Number(local.stdout.split(' ')[1]));
  return table(
    [`Range join of ${count(POINTS)} points`, 'Matches', 'Time', 'Peak of the Node driver'],
    [
      ['two threads', matches, time(local), peak(local)],
      ['the cluster', matches, time(spark), peak(spark)],
    ],
  );
}

/** Two partitions of 32 MB, with the vocabulary and the towns of a billion records. */
const START_OF_BILLION = 700_000;

function startOfBillion(): string {
  const script = `"$0" "$1" /dev/stdout 1000000000 2>/dev/null | head -n ${START_OF_BILLION} > "$2"`;
  return madeOnce('start-of-billion', (path) =>
    execFileSync('sh', ['-c', script, process.execPath, yardstick('make-records.mjs'), path]),
  );
}

/** The bytes are the same on any back end, so they are counted on threads. */
function bytesPerRecord(): string {
  const [{ d, s }] = WORKLOADS;
  const [ofTowns, ofBillion] = [towns(), startOfBillion()].map((input): Record<string, StageBytes> =>
    JSON.parse(runOnce(kindling([benchJob('stage-bytes.ts'), '--', input, workPath('out'), d, s])).stdout),
  );
  const kinds = { shuffle: 'a shuffle', cache: 'a cache', result: 'the driver' };
  const rows = Object.entries(ofTowns)
    .filter(([, { bytes }]) => bytes > 0)
    .map(([key, { name, end, bytes }]) => [
      name,
      kinds[end],
      (bytes / 1e6).toFixed(2),
      (ofBillion[key].bytes / START_OF_BILLION).toFixed(2),
    ]);
  return table(['Bytes that simjoin writes for each record', 'To', 'towns', 'The start of a billion'], rows);
}

export const sparkSection: Section = async (rounds) => {
  const cluster = await startCluster().catch((error: Error) => {
    throw new Unavailable(`A Spark cluster could not be set up: ${error.message.split('\n')[0]}`);
  });
  try {
    const tables = [
      againstPySpark(cluster, Math.min(rounds, 3)),
      ifAvailable(() => rangeJoin(cluster)),
      bytesPerRecord(),
    ];
    return tables.filter(Boolean).join('\n\n');
  } finally {
    await cluster.stop();
  }
};
