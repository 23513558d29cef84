// The back end on worker threads. Shuffles and caches are kept outside the workers, in shared memory and scratch
// files, so a worker that dies takes nothing with it but the task that it was running.
import {
  type Backend,
  MEMORY_SHARES,
  type Scratch,
  type Settings,
  type StageObserver,
  type StageOrder,
} from '@kindling/core';
import { Pool } from './pool.ts';
import { ShuffleStore } from './shuffle-store.ts';
import { StageRun } from './stage-run.ts';

export class LocalBackend implements Backend {
  readonly smallestTask = 2 * 2 ** 20;
  private readonly pool: Pool;
  private readonly store: ShuffleStore;
  private readonly running = new Set<StageRun>();
  private readonly doomed = new Set<number>();
  private stoppedBy?: Error;

  constructor(
    readonly parallelism: number,
    private readonly settings: Settings,
    scratch: Scratch,
  ) {
    this.pool = new Pool(parallelism, settings.memory);
    this.store = new ShuffleStore(settings.memory * MEMORY_SHARES.stores, scratch);
  }

  async runStage(order: StageOrder, observer: StageObserver): Promise<void> {
    if (this.stoppedBy) throw this.stoppedBy;
    const run = new StageRun(order, observer, this.store, this.settings.retries, this.doomed.has(order.info.id));
    this.running.add(run);
    await run.runOn(this.pool).finally(() => this.running.delete(run));
  }

  /** Ends the worker of the first task that starts in that stage, once. */
  killWorkerIn(stage: number): void {
    this.doomed.add(stage);
  }

  release(store: number): void {
    if (!this.stoppedBy) this.store.release(store);
  }

  async stop(reason: Error): Promise<void> {
    this.stoppedBy = reason;
    const killed = this.pool.stop();
    for (const run of this.running) run.abort(reason);
    await killed;
  }
}
