// The back end on Apache Spark. Spark schedules, shuffles, caches and retries; Node computes.
//
//   driver/    sends each stage to the bridge, and hears how its tasks fare
//   submit/    a thread that runs `spark-submit`
//   bridge/    the Spark application, in Scala: an RDD whose tasks are run by Node processes
//   executor/  such a process
//   ship/      what the executors need: Kindling, npm packages and broadcasts
//   files/     hdfs:// and the like, by way of the bridge
import type { Backend, RemoteFiles, Settings, StageObserver, StageOrder } from '@kindling/core';
import { Application } from './driver/application.ts';
import { StageRun } from './driver/stage-run.ts';
import { SparkFiles } from './files/spark-files.ts';
import { type Fields, textOf } from './messages.ts';
import { type SparkOptions, sparkOptions } from './options.ts';
import { Shipper } from './ship/shipper.ts';

export class SparkBackend implements Backend {
  readonly parallelism: number;
  readonly tasksPerProcess = 1;
  readonly smallestTask = 32 * 2 ** 20;
  readonly remoteFiles: RemoteFiles;
  private readonly options: SparkOptions;
  private readonly application: Application;
  private readonly shipper: Shipper;
  private readonly running = new Map<number, StageRun>();

  /** `threads` asks for Spark's own local mode. */
  constructor(
    private readonly settings: Settings,
    threads?: number,
  ) {
    this.options = sparkOptions(settings, threads);
    this.parallelism = this.options.parallelism;
    this.application = new Application(this.options, (message) => this.hear(message));
    this.shipper = new Shipper((message) => this.application.send(message), this.options);
    this.remoteFiles = new SparkFiles((message) => this.application.ask(message));
  }

  async runStage(order: StageOrder, observer: StageObserver): Promise<void> {
    if (order.tasks.length === 0) return;
    const run = new StageRun(order, observer, this.application, this.settings.retries);
    this.running.set(order.info.id, run);
    try {
      await this.application.during(() => run.start(this.shipper.ship(order.code)));
    } finally {
      this.running.delete(order.info.id);
    }
  }

  release(store: number): void {
    this.application.send(['release', store]);
  }

  stop(reason: Error): Promise<void> {
    return this.application.stop(reason);
  }

  /** A stage that has ended is still heard of when Spark computes a lost partition again. That must not count twice. */
  private hear([kind, stage, ...rest]: Fields): void {
    this.running.get(Number(textOf(stage)))?.hear(textOf(kind), rest);
  }
}
