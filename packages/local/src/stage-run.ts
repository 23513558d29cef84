import { KindlingError, type StageObserver, type StageOrder, type TaskAttempt, type TaskOrder } from '@kindling/core';
import type { Pool } from './pool.ts';
import type { ShuffleStore, TaskOutput } from './shuffle-store.ts';
import type { Death, Thread } from './thread.ts';

/** How often a task is tried when its worker dies. */
const MAX_DEATHS = 4;
const EXIT_UNSETTLED = 0;

let lastAttempt = 0;

/** One stage on the pool: its tasks, their retries, and the clean-up when one fails for good. */
export class StageRun {
  private readonly outputs = new Map<number, TaskOutput>();
  private readonly busy = new Set<Thread>();
  private failure?: { error: unknown };

  constructor(
    private readonly order: StageOrder,
    private readonly observer: StageObserver,
    private readonly store: ShuffleStore,
    private readonly retries: number,
    /** Whether the first task to start is to lose its worker, to show a recovery. */
    private killsWorker: boolean,
  ) {}

  async runOn(pool: Pool): Promise<void> {
    const { info, tasks } = this.order;
    const queue = tasks.toReversed();
    // One task for each borrowing of a thread, so that stages which run at once take turns.
    const lane = async (): Promise<void> => {
      for (let task; !this.failure && (task = queue.pop());) await pool.lend(this.tryUntilDone.bind(this, task));
    };
    await Promise.all(pool.threads.map(lane));
    if (this.failure) {
      this.store.discard([...this.outputs.values()].map(({ attempt }) => attempt));
      throw this.failure.error;
    }
    if (info.writes) this.store.add(info.writes.store, this.outputs);
  }

  /** Ends the tasks that are running, and starts no more. */
  abort(error: unknown): void {
    this.failure ??= { error };
    for (const thread of this.busy) void thread.kill();
  }

  private async tryUntilDone(task: TaskOrder, thread: Thread): Promise<void> {
    const { order, observer, store } = this;
    try {
      for (let deaths = 0, exceptions = 0; !this.failure;) {
        const told = {
          stage: order.info.id,
          partition: task.partition,
          attempt: deaths + exceptions + 1,
          worker: thread.name,
        };
        const attempt = ++lastAttempt;
        const assignment = {
          attempt,
          code: order.code,
          task,
          inputs: store.inputsOf(task),
          arena: store.arena.memory,
          folder: store.folderOf(attempt),
        };
        const ending = thread.run(assignment, (fraction) => this.tellProgress(told, fraction));
        this.busy.add(thread);
        observer.started(told);
        const onPurpose = this.killsWorker;
        this.killsWorker = false;
        if (onPurpose) void thread.kill();
        const end = await ending;
        this.busy.delete(thread);

        if ('outcome' in end && !('failure' in end.outcome)) {
          this.outputs.set(task.partition, { attempt, places: end.outputs });
          return observer.succeeded(told, end.outcome);
        }
        store.discard([attempt]);
        if (this.failure) return;
        const exception = 'outcome' in end && 'failure' in end.outcome ? end.outcome.failure : undefined;
        const willRetry = exception ? ++exceptions <= this.retries : ++deaths < MAX_DEATHS;
        const cause = onPurpose ? new Error('The worker was ended on purpose.') : exception;
        const error = observer.failed(told, cause ?? this.explain(end as Death, task, deaths), willRetry);
        if (!willRetry) throw error;
      }
    } catch (error) {
      this.abort(error);
    }
  }

  private tellProgress(attempt: TaskAttempt, fraction: number): void {
    try {
      this.observer.progressed?.(attempt, fraction);
    } catch (error) {
      this.abort(error);
    }
  }

  private explain({ exitCode, error }: Death, { partition }: TaskOrder, deaths: number): Error {
    const { operators, endedBy } = this.order.info;
    const steps = [...new Set([...operators.map(({ name }) => name), endedBy])].join(', ');
    const lead = `The worker died ${deaths === 1 ? 'once' : `${deaths} times`} on partition ${partition} of the stage (${steps})`;
    return new KindlingError(`${lead}: ${causeOf(exitCode, error)}`, { cause: error });
  }
}

function causeOf(exitCode: number, error?: NodeJS.ErrnoException): string {
  if (error?.code === 'ERR_WORKER_OUT_OF_MEMORY') {
    return 'it ran out of memory. Hold less in your function, use more partitions, or raise --memory.';
  }
  if (error) return `nothing caught ${error}.`;
  const awaited = exitCode === EXIT_UNSETTLED ? ', or awaited a promise that nothing can settle' : '';
  return `it exited with code ${exitCode}${awaited}.`;
}
