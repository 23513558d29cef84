import { KindlingError, type Settings } from '@kindling/core';

/** What the master and `--conf` come to. */
export interface SparkOptions {
  /** As `spark-submit` takes it. */
  master: string;
  conf: Record<string, string>;
  isLocal: boolean;
  /** It must be known before Spark has started, so it comes from the settings and not from the cluster. */
  parallelism: number;
  /** How long to wait for the master, and for a first core. */
  waitSeconds: number;
}

/** How often a task is tried when its Node process dies. */
export const MAX_DEATHS = 4;

function countIn(conf: Record<string, string>, key: string): number | undefined {
  if (conf[key] === undefined) return undefined;
  if (/^[1-9]\d{0,5}$/.test(conf[key])) return Number(conf[key]);
  throw new KindlingError(`${key} must be a whole number of at least 1, but is '${conf[key]}'.`);
}

/** Only Spark's own master obeys `spark.cores.max`. YARN and Kubernetes give a number of executors. */
const isStandalone = (master: string): boolean => master.startsWith('spark://');

function coresIn(conf: Record<string, string>, master: string): number | undefined {
  const most = countIn(conf, 'spark.cores.max');
  const executors = countIn(conf, 'spark.executor.instances');
  const ofExecutors = executors && executors * (countIn(conf, 'spark.executor.cores') ?? 1);
  return isStandalone(master) ? (most ?? ofExecutors) : (ofExecutors ?? most);
}

/** How to tell both Kindling and this master the number of cores. */
export function flagsForCores(master: string): string {
  if (isStandalone(master)) return '--conf spark.cores.max=N';
  return '--conf spark.executor.instances=N --conf spark.executor.cores=M';
}

/** `threads` is set for Spark's local mode. */
export function sparkOptions({ master, conf, retries, memory }: Settings, threads?: number): SparkOptions {
  if (isStandalone(master) && !/^spark:\/\/[^\s,/]+:\d{1,5}(,[^\s,/]+:\d{1,5})*$/.test(master)) {
    throw new KindlingError(`A Spark master is spark://HOST:PORT, most often with port 7077, but this is '${master}'.`);
  }
  const foreign = Object.keys(conf).find((key) => !key.startsWith('spark.'));
  if (foreign !== undefined) {
    throw new KindlingError(
      `Spark would ignore the setting '${foreign}'. Its own begin with spark., and Hadoop's with spark.hadoop.`,
    );
  }
  const tries = countIn(conf, 'spark.task.maxFailures') ?? MAX_DEATHS + retries;
  return {
    master: threads === undefined ? master : `local[${threads},${tries}]`,
    conf: {
      'spark.app.name': 'Kindling',
      'spark.task.maxFailures': String(tries),
      'spark.kindling.heapMegabytes': String(Math.max(160, Math.ceil((1.25 * memory) / 2 ** 20))),
      ...conf,
    },
    isLocal: threads !== undefined,
    parallelism: countIn(conf, 'spark.default.parallelism') ?? threads ?? coresIn(conf, master) ?? 2,
    waitSeconds: countIn(conf, 'spark.kindling.waitSeconds') ?? 30,
  };
}
