// The simplest back end: it runs tasks one after another on the calling thread. The user's functions are called where
// they are, so a debugger stops in them and coverage counts them. Records pass through frames, as on every back end.
import { setImmediate } from 'node:timers';
import {
  type Backend,
  MEMORY_SHARES,
  runTaskInPlace,
  type Scratch,
  type Settings,
  type StageObserver,
  type StageOrder,
  type TaskOrder,
  type TaskOutcome,
} from '@kindling/core';
import { FrameStore, type Output } from './frame-store.ts';

export class InlineBackend implements Backend {
  readonly parallelism = 1;
  readonly inPlace = true;
  readonly smallestTask = 2 * 2 ** 20;
  private readonly store: FrameStore;
  /** The end of the queue of tasks. Two actions may run at once, and their tasks then take turns. */
  private lastTask: Promise<unknown> = Promise.resolve();
  /** Rejects the stages that are running. */
  private readonly running = new Set<(reason: Error) => void>();
  private stoppedBy?: Error;

  constructor(
    private readonly settings: Settings,
    private readonly scratch: Scratch,
  ) {
    this.store = new FrameStore(settings.memory * MEMORY_SHARES.stores, scratch);
  }

  runStage(stage: StageOrder, observer: StageObserver): Promise<void> {
    return new Promise((resolve, reject) => {
      this.running.add(reject);
      void this.runTasks(stage, observer)
        .then(resolve, reject)
        .finally(() => this.running.delete(reject));
    });
  }

  release(store: number): void {
    this.store.release(store);
  }

  /** A task on this thread cannot be ended. One that is waiting is left behind, and may write no more frames. */
  async stop(reason: Error): Promise<void> {
    this.stoppedBy = reason;
    for (const reject of this.running) reject(reason);
    this.store.close();
  }

  private async runTasks(stage: StageOrder, observer: StageObserver): Promise<void> {
    const outputs = new Map<number, Output>();
    try {
      for (const task of stage.tasks) {
        await this.inTurn(async () => outputs.set(task.partition, await this.tryUntilDone(stage, task, observer)));
      }
    } catch (error) {
      for (const output of outputs.values()) this.store.discard(output);
      throw error;
    }
    // Only now, so that no one reads the output of a stage that failed.
    if (stage.info.writes) this.store.add(stage.info.writes.store, outputs);
  }

  private inTurn(work: () => Promise<unknown>): Promise<unknown> {
    // Between tasks, the event loop gets a turn, so that Ctrl-C is heard.
    const done = this.lastTask.then(() => new Promise((resolve) => setImmediate(resolve))).then(work);
    this.lastTask = done.catch(() => {});
    return done;
  }

  private async tryUntilDone({ info, code }: StageOrder, task: TaskOrder, observer: StageObserver): Promise<Output> {
    for (let tries = 1; ; tries++) {
      this.throwIfStopped();
      const attempt = { stage: info.id, partition: task.partition, attempt: tries, worker: 'inline' };
      const output: Output = new Map();
      observer.started(attempt);
      const outcome: TaskOutcome = await runTaskInPlace(code, task, {
        read: (from) => this.store.read(from),
        bytesIn: (from) => this.store.bytesIn(from),
        write: (partition, frame) => {
          this.throwIfStopped();
          this.store.write(output, partition, frame);
        },
        progress: (fraction) => observer.progressed?.(attempt, fraction),
        scratch: this.scratch.name,
      });
      this.throwIfStopped();
      if (!('failure' in outcome)) {
        observer.succeeded(attempt, outcome);
        return output;
      }
      this.store.discard(output);
      const willRetry = tries <= this.settings.retries;
      const error = observer.failed(attempt, outcome.failure, willRetry);
      if (!willRetry) throw error;
    }
  }

  private throwIfStopped(): void {
    if (this.stoppedBy) throw this.stoppedBy;
  }
}
