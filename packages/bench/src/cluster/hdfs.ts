import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type Daemon, freePort, HOST, SMALL_JVM } from './daemon.ts';
import { installHdfs, type Spark } from './install.ts';

export type StartDaemon = (name: string, command: string[]) => Daemon;

function java(spark: Spark, mainClass: string): string[] {
  const program = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
  const logging = '-Dorg.apache.logging.log4j.level=INFO';
  return [program, ...SMALL_JVM, logging, '-cp', installHdfs(spark), `org.apache.hadoop.${mainClass}`];
}

/** Runs Hadoop's own `hadoop fs ARGS…`. */
export async function hadoopFs(spark: Spark, ...args: string[]): Promise<void> {
  const [program, ...start] = java(spark, 'fs.FsShell');
  await promisify(execFile)(program, [...start, ...args]);
}

/** Starts a name node and one data node, and gives their URL. */
export async function startHdfs(spark: Spark, folder: string, start: StartDaemon): Promise<string> {
  const url = `hdfs://${HOST}:${await freePort()}`;
  const settings = Object.entries({
    'fs.defaultFS': url,
    'hadoop.tmp.dir': join(folder, 'hdfs'),
    'dfs.namenode.http-address': `${HOST}:0`,
    'dfs.datanode.hostname': HOST,
    'dfs.datanode.address': `${HOST}:0`,
    'dfs.datanode.ipc.address': `${HOST}:0`,
    'dfs.datanode.http.address': `${HOST}:0`,
    'dfs.namenode.datanode.registration.ip-hostname-check': 'false',
    'ipc.client.connect.retry.interval': '200',
  }).flatMap(([key, value]) => ['-D', `${key}=${value}`]);
  const nameNode = [...java(spark, 'hdfs.server.namenode.NameNode'), ...settings];

  await start('format', [...nameNode, '-format', '-force']).says(/Shutting down NameNode/);
  await Promise.all([
    start('name-node', nameNode).says(/processReport.*from storage/),
    start('data-node', [...java(spark, 'hdfs.server.datanode.DataNode'), ...settings]).says(/successfully registered/),
  ]);
  return url;
}
