// Turns an action into stages, and runs each after those that it reads. It knows shuffles and caches, and no
// operator by name.
import type { Backend, TaskSettings } from '../model/backend.ts';
import type { Emit, StageInfo } from '../model/events.ts';
import type { Tracer } from '../model/tracing.ts';
import { type Lineage, type Origin, upTo } from '../model/lineage.ts';
import type { StageOutput } from '../model/stage-plan.ts';
import { runStage } from './run-stage.ts';
import { shipStage } from './ship.ts';
import { shipInGroups } from './ship-in-groups.ts';
import { Stage, type Store } from './stage.ts';
import { Stores } from './stores.ts';

export interface JobOptions {
  /** The default is all of them. */
  partitions?: number[];
  /** A look at the data before the real pass, whose additions to accumulators must not count. */
  internal?: boolean;
}

interface Job {
  id: number;
  origin: Origin;
  internal: boolean;
  /** The stores that this job has filled, or has said that it need not fill. */
  accountedFor: Set<Store>;
}

const nextTurn = (): Promise<unknown> => new Promise((resolve) => setImmediate(resolve));

export class Scheduler {
  /** Set while a view is watching. */
  tracer?: Tracer;
  private readonly stores: Stores;
  private nextJob = 0;
  private nextStage = 0;
  private runningJobs = 0;

  constructor(
    private readonly backend: Backend,
    private readonly emit: Emit,
    private readonly limits: () => TaskSettings,
  ) {
    this.stores = new Stores(backend);
  }

  /** Computes partitions of `node`, and returns the records of each. */
  async runJob<T>(node: Lineage, origin: Origin, { partitions, internal = false }: JobOptions = {}): Promise<T[][]> {
    const job: Job = { id: this.nextJob++, origin, internal, accountedFor: new Set() };
    const { name: action, phase, site } = origin;
    this.runningJobs++;
    this.emit({
      type: 'job-start',
      job: job.id,
      action,
      phase,
      internal,
      get site() {
        return site();
      },
    });
    try {
      const results = await this.run(job, node, partitions ?? upTo(node.layout.partitions));
      this.emit({ type: 'job-end', job: job.id });
      return results as T[][];
    } catch (error) {
      this.emit({ type: 'job-end', job: job.id, error: error instanceof Error ? error.message : String(error) });
      throw error;
    } finally {
      if (--this.runningJobs === 0) this.stores.releaseDropped();
    }
  }

  unpersist(node: Lineage): void {
    this.stores.dropCache(node);
    if (this.runningJobs === 0) this.stores.releaseDropped();
  }

  dropShuffles(node: Lineage): void {
    this.stores.dropShuffles(node);
    if (this.runningJobs === 0) this.stores.releaseDropped();
  }

  /** Runs the stage that ends in `last`. It writes to `target` or, without one, to the driver. */
  private async run(job: Job, last: Lineage, partitions: number[], target?: Store): Promise<unknown[][]> {
    await target?.shuffle?.prepare?.();
    const stage = await this.cut(last, partitions, target);
    const { backend, emit, tracer } = this;
    const output = outputOf(last, target);
    const filled = Promise.all([...stage.reads].map(([store, needed]) => this.fill(job, store, [...needed])));
    // Packed once the stages before it have started, while the driver has nothing else to do.
    const shipment = (stage.reads.size > 0 ? nextTurn() : filled).then(() =>
      shipInGroups(stage, (nodes) => shipStage(nodes, output, emit, tracer, backend.inPlace)),
    );
    shipment.catch(() => {});
    await filled;
    const info: StageInfo = {
      id: this.nextStage++,
      job: job.id,
      phase: last.origin.phase ?? job.origin.phase,
      operators: stage.operators,
      end: output.end,
      endedBy: target ? (target.shuffle ? target.owner.origin.name : 'cache') : job.origin.name,
      endedFor: target?.owner.info,
      reads: [...stage.reads.keys()].map(({ id }) => id),
      writes: target && { store: target.id, partitions: target.shuffle?.partitions ?? last.layout.partitions },
      tasks: partitions.length,
    };
    const counts = !job.internal || target !== undefined;
    return runStage(
      {
        stage,
        info,
        shipment: await shipment,
        target,
        blamed: target?.owner ?? last,
        counts,
        limits: this.limits(),
        tracer,
      },
      backend,
      emit,
    );
  }

  private async cut(last: Lineage, partitions: number[], target?: Store): Promise<Stage> {
    for (;;) {
      const stage = new Stage(last, partitions, this.stores.find, target !== undefined && !target.shuffle);
      if (stage.unprepared.size === 0) return stage;
      await Promise.all([...stage.unprepared].map((node) => node.prepare!()));
    }
  }

  /** Sees to it that the store holds these partitions. What another action has begun is awaited, not run again. */
  private async fill(job: Job, store: Store, needed: number[]): Promise<void> {
    const source = store.shuffle?.parent ?? store.owner;
    // Any task of a shuffle may have records for any partition.
    const tasks = store.shuffle ? upTo(source.layout.partitions) : needed;
    const missing = tasks.filter((partition) => !store.filling.has(partition));
    if (missing.length > 0) {
      const filled = this.run(job, source, missing, store).then(
        () => undefined,
        (error: unknown) => {
          for (const partition of missing) store.filling.delete(partition);
          throw error;
        },
      );
      for (const partition of missing) store.filling.set(partition, filled);
    } else if (!job.accountedFor.has(store)) {
      const because = store.shuffle ? 'shuffle' : 'cache';
      this.emit({ type: 'stage-skipped', job: job.id, store: store.id, because, operator: store.owner.info });
    }
    job.accountedFor.add(store);
    await Promise.all([...new Set(tasks.map((partition) => store.filling.get(partition)!))]);
  }
}

function outputOf(last: Lineage, target?: Store): StageOutput {
  if (!target?.shuffle) return { operator: last.id, end: target ? 'cache' : 'result' };
  const { route, partitions } = target.shuffle;
  return { operator: target.owner.id, end: 'shuffle', route, partitions };
}
