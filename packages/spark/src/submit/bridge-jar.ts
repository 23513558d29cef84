// The bridge ships as source. Every Spark brings a Scala compiler, so it is built for the very version at hand.
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Bridge from '../bridge/Bridge.scala';
import Commit from '../bridge/Commit.scala';
import Conversation from '../bridge/Conversation.scala';
import ExecutorFolder from '../bridge/ExecutorFolder.scala';
import HadoopFiles from '../bridge/HadoopFiles.scala';
import Launcher from '../bridge/Launcher.scala';
import NodeProcess from '../bridge/NodeProcess.scala';
import NodeRDD from '../bridge/NodeRDD.scala';
import Spool from '../bridge/Spool.scala';
import Stages from '../bridge/Stages.scala';
import TaskWatcher from '../bridge/TaskWatcher.scala';
import Wire from '../bridge/Wire.scala';
import { versionsIn } from './diagnose.ts';
import { ownFolder } from './folders.ts';

const SOURCES = {
  Bridge,
  Commit,
  Conversation,
  ExecutorFolder,
  HadoopFiles,
  Launcher,
  NodeProcess,
  NodeRDD,
  Spool,
  Stages,
  TaskWatcher,
  Wire,
};

/** How the bridge's launcher ends when it finds itself on another Spark or Scala than it was compiled for. */
export const OTHER_VERSIONS = 'status 75';

export interface BridgeJar {
  path: string;
  /** Such as `spark-4.0.1-scala-2.13.16`. */
  versions: string;
}

/** Runs `spark-submit` with these arguments to its end, and gives what it printed. */
type Submit = (args: string[]) => Promise<string>;

const hashOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

/** The compiled bridges, one for each version of Spark and Scala. */
export class BridgeJars {
  private readonly folder = ownFolder('spark-bridge');
  /** Asking `spark-submit` for its versions takes seconds, so its last answer is kept here. The launcher checks it. */
  private readonly lastAnswer: string;

  constructor(
    submitPath: string,
    private readonly submit: Submit,
  ) {
    this.lastAnswer = join(this.folder, `versions-${hashOf(submitPath)}`);
  }

  /** The jar for the versions that were found last time, if there is one. */
  likely(): BridgeJar | undefined {
    const versions = existsSync(this.lastAnswer) ? readFileSync(this.lastAnswer, 'utf8') : '';
    return existsSync(this.pathFor(versions)) ? { path: this.pathFor(versions), versions } : undefined;
  }

  /** The jar for the versions that `spark-submit` has now. It is compiled on first use. */
  async current(): Promise<BridgeJar> {
    const versions = await this.askVersions();
    if (!existsSync(this.pathFor(versions))) await this.compile(versions);
    return { path: this.pathFor(versions), versions };
  }

  private async askVersions(): Promise<string> {
    const { spark, scala } = versionsIn(await this.submit(['--version']));
    const versions = `spark-${spark}-scala-${scala}`;
    writeFileSync(this.lastAnswer, versions);
    return versions;
  }

  private async compile(versions: string): Promise<void> {
    const build = mkdtempSync(join(this.folder, 'build-'));
    try {
      const files = Object.entries(SOURCES).map(([name, source]) => {
        writeFileSync(join(build, `${name}.scala`), source);
        return join(build, `${name}.scala`);
      });
      const draft = join(build, 'bridge.jar');
      await this.submit([
        ...['--master', 'local', '--deploy-mode', 'client', '--driver-java-options', '-XX:TieredStopAtLevel=1'],
        ...['--class', 'scala.tools.nsc.Main', 'spark-internal', '-usejavacp', '-nowarn', '-d', draft, ...files],
      ]);
      renameSync(draft, this.pathFor(versions));
    } finally {
      rmSync(build, { recursive: true, force: true });
    }
  }

  private pathFor(versions: string): string {
    return join(this.folder, `kindling-${hashOf(SOURCES)}-${versions}.jar`);
  }
}
