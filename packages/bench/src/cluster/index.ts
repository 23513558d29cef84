// A real cluster on the loopback address, for the tests and the benchmark: a master, two workers of one core, and HDFS.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Daemon, freePort, HOST, SMALL_JVM } from './daemon.ts';
import { type StartDaemon, startHdfs } from './hdfs.ts';
import { installSpark, type Spark } from './install.ts';

export { freePort } from './daemon.ts';
export { hadoopFs } from './hdfs.ts';
export { installSpark, type Spark } from './install.ts';

export interface Cluster extends Spark {
  /** `spark://127.0.0.1:PORT` */
  master: string;
  /** The master's web page. Its `/json/` lists the workers and the applications. */
  masterPage: string;
  /** `hdfs://127.0.0.1:PORT`, if it was asked for. */
  hdfs?: string;
  /** Holds the logs, and all that the workers write. */
  folder: string;
  workers: Daemon[];
  addWorker(): Promise<void>;
  /** Ends every process, and removes the folder. The processes also end when this one does, in whatever way. */
  stop(): Promise<void>;
}

export async function startCluster({ hdfs = false } = {}): Promise<Cluster> {
  const spark = installSpark();
  const folder = mkdtempSync(join(tmpdir(), 'kindling-cluster-'));
  const env = {
    ...spark.env,
    SPARK_LOCAL_DIRS: folder,
    SPARK_DAEMON_MEMORY: '256m',
    SPARK_DAEMON_JAVA_OPTS: `${SMALL_JVM.filter((flag) => flag.startsWith('-XX')).join(' ')} -Dspark.master.rest.enabled=false`,
  };
  const daemons: Daemon[] = [];
  const start: StartDaemon = (name, command) =>
    daemons[daemons.push(new Daemon(command, env, join(folder, `${name}.log`))) - 1];
  const sparkClass = (name: string): string[] => [
    join(spark.home, 'bin/spark-class'),
    `org.apache.spark.deploy.${name}`,
    ...['--host', HOST],
  ];

  const [port, pagePort] = await Promise.all([freePort(), freePort()]);
  const cluster: Cluster = {
    ...spark,
    master: `spark://${HOST}:${port}`,
    masterPage: `http://${HOST}:${pagePort}`,
    folder,
    workers: [],
    async addWorker() {
      const name = `worker-${cluster.workers.length + 1}`;
      const options = ['--cores', '1', '--memory', '4g', '--webui-port', '0', '--work-dir', join(folder, name)];
      const worker = start(name, [...sparkClass('worker.Worker'), ...options, cluster.master]);
      cluster.workers.push(worker);
      await worker.says(/Successfully registered with master/);
    },
    async stop() {
      await Promise.all(daemons.map((daemon) => daemon.kill()));
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };

  async function startSpark(): Promise<void> {
    const options = ['--port', String(port), '--webui-port', String(pagePort)];
    await start('master', [...sparkClass('master.Master'), ...options]).says(/New state: ALIVE/);
    await Promise.all([cluster.addWorker(), cluster.addWorker()]);
  }

  // Both are left to finish, so that neither starts a process after `stop`.
  const started = await Promise.allSettled([
    startSpark(),
    hdfs && startHdfs(spark, folder, start).then((url) => (cluster.hdfs = url)),
  ]);
  const failed = started.find((result) => result.status === 'rejected');
  if (!failed) return cluster;
  await cluster.stop();
  throw failed.reason;
}
