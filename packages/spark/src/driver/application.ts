import { KindlingError } from '@kindling/core';
import { type Field, type Fields, textOf } from '../messages.ts';
import { flagsForCores, type SparkOptions } from '../options.ts';
import { findSparkSubmit } from '../submit/find-spark.ts';
import { newLogFile } from '../submit/folders.ts';
import type { FromThread } from '../submit/thread.ts';
import { Link } from './link.ts';

/** The Spark application as the driver sees it: whether it lives, and whether it has cores to work on. */
export class Application {
  private readonly link: Link;
  private readonly log: string;
  private readonly waiting = new Set<(error: Error) => void>();
  private endedBy?: Error;
  /** Unknown until Spark is ready. */
  private executors?: number;
  private cores = 0;
  private starving?: NodeJS.Timeout;

  constructor(
    private readonly options: SparkOptions,
    private readonly hearOfStage: (message: Fields) => void,
  ) {
    const submit = findSparkSubmit();
    this.log = newLogFile();
    this.link = new Link({ ...options, submit, log: this.log }, (news) => this.hear(news));
  }

  /** An error of Spark's, and not of the job's own code. */
  failure(message: string): KindlingError {
    return new KindlingError(`${message}\nSpark's log is ${this.log}`);
  }

  /** What the user should know of the cluster. */
  get notices(): string[] {
    const { parallelism, conf, master } = this.options;
    // Spark counts at least two.
    if (this.cores <= Math.max(2, parallelism) || 'spark.default.parallelism' in conf) return [];
    return [`Spark has more cores than the ${parallelism} planned for. Give their number: ${flagsForCores(master)}.`];
  }

  send(message: Field[]): void {
    if (!this.endedBy) this.link.send(message);
  }

  ask(message: Field[]): Fields {
    if (this.endedBy) throw this.endedBy;
    const answer = this.link.ask(message);
    if ('failure' in answer) throw this.failure(answer.failure);
    return answer.message;
  }

  /** Awaits work on the cluster. It rejects if the application ends first, or has no core for too long. */
  async during(work: () => Promise<void>): Promise<void> {
    if (this.endedBy) throw this.endedBy;
    let interrupt!: (error: Error) => void;
    const interrupted = new Promise<never>((_, reject) => this.waiting.add((interrupt = reject)));
    try {
      this.keepWatch();
      await Promise.race([work(), interrupted]);
    } finally {
      this.waiting.delete(interrupt);
      this.keepWatch();
    }
  }

  stop(reason: Error): Promise<void> {
    this.endedBy ??= reason;
    clearTimeout(this.starving);
    for (const interrupt of this.waiting) interrupt(reason);
    return this.link.stop();
  }

  private hear(news: FromThread): void {
    if (this.endedBy) return;
    if ('failure' in news) return void this.stop(this.failure(news.failure));
    if (textOf(news.message[0]) !== 'executors') return this.hearOfStage(news.message);
    [this.executors, this.cores] = news.message.slice(1).map((field) => Number(textOf(field)));
    this.keepWatch();
  }

  private keepWatch(): void {
    if (this.endedBy) return;
    this.link.keepProcessAlive(this.waiting.size > 0);
    if (this.waiting.size > 0 && this.executors === 0) {
      this.starving ??= setTimeout(() => this.giveUp(), 1000 * this.options.waitSeconds);
    } else {
      clearTimeout(this.starving);
      this.starving = undefined;
    }
  }

  private giveUp(): void {
    const { master, waitSeconds } = this.options;
    void this.stop(
      this.failure(
        `The cluster at ${master} gave this job no core in ${waitSeconds} s. Its web page shows whether it has ` +
          'workers, and which applications hold their cores. End one of those, ask for less with --conf ' +
          'spark.executor.memory or spark.executor.cores, or wait longer with --conf spark.kindling.waitSeconds=N.',
      ),
    );
  }
}
