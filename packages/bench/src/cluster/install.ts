// Fetches Spark and HDFS into a cache outside the repository, once.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'kindling-spark');

export interface Spark {
  /** The path of `spark-submit`. */
  submit: string;
  home: string;
  /** What a process that starts Spark needs in its environment. It also keeps Spark on the loopback address. */
  env: Record<string, string>;
}

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd: cache, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
}

/** Installs PySpark into a virtual environment. It needs Python 3 and, to run, Java 17. */
export function installSpark(version = '4.3.0'): Spark {
  const python = join(cache, version, 'bin/python');
  const installed = join(cache, version, 'installed');
  if (!existsSync(installed)) {
    console.error(`Installing Spark ${version} in ${cache}`);
    mkdirSync(cache, { recursive: true });
    run('python3', '-m', 'venv', version);
    run(python, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', `pyspark==${version}`);
    writeFileSync(installed, '');
  }
  const home = join(run(python, '-c', 'import sysconfig; print(sysconfig.get_path("purelib"))'), 'pyspark');
  const env = { SPARK_HOME: home, PYSPARK_PYTHON: python, SPARK_LOCAL_IP: '127.0.0.1' };
  return { submit: join(home, 'bin/spark-submit'), home, env };
}

/** Spark has only HDFS's client. This has Maven fetch the servers in the same version, and gives the class path. */
export function installHdfs({ home }: Spark): string {
  const [, version] = /hadoop-client-api-([\d.]+)\.jar/.exec(readdirSync(join(home, 'jars')).join())!;
  const jar = join(cache, `hadoop-client-minicluster-${version}.jar`);
  if (!existsSync(jar)) {
    console.error(`Installing HDFS ${version} in ${cache}`);
    const artifact = `org.apache.hadoop:hadoop-client-minicluster:${version}`;
    run('mvn', '--quiet', '--batch-mode', 'dependency:copy', `-Dartifact=${artifact}`, '-DoutputDirectory=.');
  }
  // Hadoop's shell insists on this file.
  const settings = join(cache, 'core-site.xml');
  if (!existsSync(settings)) writeFileSync(settings, '<configuration/>\n');
  return [join(home, 'jars/*'), jar, cache].join(':');
}
