// The bridge ships as source. Every Spark brings a Scala compiler, so it is built for the very version at hand.
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Bridge from '../bridge/Bridge.scala';
import Conversation from '../bridge/Conversation.scala';
import ExecutorFolder from '../bridge/ExecutorFolder.scala';
import HadoopFiles from '../bridge/HadoopFiles.scala';
import NodeProcess from '../bridge/NodeProcess.scala';
import NodeRDD from '../bridge/NodeRDD.scala';
import Spool from '../bridge/Spool.scala';
import Stages from '../bridge/Stages.scala';
import TaskWatcher from '../bridge/TaskWatcher.scala';
import Wire from '../bridge/Wire.scala';
import { ownFolder } from './folders.ts';

const SOURCES = {
  Bridge,
  Conversation,
  ExecutorFolder,
  HadoopFiles,
  NodeProcess,
  NodeRDD,
  Spool,
  Stages,
  TaskWatcher,
  Wire,
};

/** The bridge's jar, which is compiled on first use. `submit` runs `spark-submit` with these arguments to its end. */
export async function bridgeJar(submitPath: string, submit: (args: string[]) => Promise<void>): Promise<string> {
  const spark = [realpathSync(submitPath), statSync(submitPath).mtimeMs];
  const hash = createHash('sha256').update(JSON.stringify([spark, SOURCES]));
  const folder = ownFolder('spark-bridge');
  const jar = join(folder, `kindling-${hash.digest('hex').slice(0, 16)}.jar`);
  if (existsSync(jar)) return jar;

  const workshop = mkdtempSync(join(folder, 'build-'));
  try {
    const files = Object.entries(SOURCES).map(([name, source]) => {
      writeFileSync(join(workshop, `${name}.scala`), source);
      return join(workshop, `${name}.scala`);
    });
    const draft = join(workshop, 'bridge.jar');
    await submit([
      ...['--master', 'local', '--deploy-mode', 'client', '--driver-java-options', '-XX:TieredStopAtLevel=1'],
      ...['--class', 'scala.tools.nsc.Main', 'spark-internal', '-usejavacp', '-nowarn', '-d', draft, ...files],
    ]);
    renameSync(draft, jar);
    return jar;
  } finally {
    rmSync(workshop, { recursive: true, force: true });
  }
}
