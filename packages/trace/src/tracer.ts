import type { Handover, Parcel, Recount, StageInfo, TaskTrace, TracedStore, Tracer } from '@kindling/core';
import { exhibitOf } from './exhibit.ts';
import { TappingTracer } from './task-tracer.ts';

export interface TraceOptions {
  /** Trace the records that hold this text, and what comes from them. The default is the first records. */
  follow?: string;
  /** Is awaited after each stage, so that a view can hold the job up. */
  afterStage?(): Promise<void>;
}

/** What is known of the records in a store. Positions count from the first record that a reader gets. */
export interface Arrivals {
  store: number;
  parcels: Parcel[];
  recounts: Recount[];
  complete: boolean;
}

/** What the tasks of a stage need in order to trace. */
export interface TraceOrder {
  stage: number;
  tasks: number;
  /** Trace the records that hold this text, and not the first ones. */
  follow?: string;
  /** For each store that the stage reads. */
  arrivals: Arrivals[];
}

/**
 * The driver's half of tracing. Nothing is added to a record as it crosses a shuffle: a reader gets the frames in the
 * order of the tasks that wrote them, so a record is known again by its position.
 */
export class RunTracer implements Tracer {
  readonly inTask = TappingTracer;
  readonly exhibit = exhibitOf;
  /** For each store, by the partition of the task that wrote. */
  private readonly handovers = new WeakMap<TracedStore, Handover[]>();

  constructor(private readonly options: TraceOptions = {}) {}

  orderFor({ id, tasks }: StageInfo, reads: TracedStore[]): TraceOrder {
    const arrivals = reads.map((store) => this.arrivalsFrom(store));
    return { stage: id, tasks, follow: this.options.follow, arrivals };
  }

  async afterStage(): Promise<void> {
    await this.options.afterStage?.();
  }

  taskWrote(store: TracedStore, task: number, { handover }: TaskTrace): void {
    if (!handover) return;
    if (!this.handovers.has(store)) this.handovers.set(store, []);
    this.handovers.get(store)![task] = { ...handover, heavyKeys: undefined, firstKeys: [] };
  }

  private arrivalsFrom(store: TracedStore): Arrivals {
    const handovers = this.handovers.get(store);
    const arrivals: Arrivals = { store: store.id, parcels: [], recounts: [], complete: handovers !== undefined };
    const before: number[] = [];
    handovers?.forEach(({ counts, parcels, recounts, complete }, task) => {
      const forReader = <T extends Parcel | Recount>(one: T): T =>
        store.shuffle ? { ...one, position: (before[one.partition] ?? 0) + one.position } : { ...one, partition: task };
      for (const parcel of parcels) arrivals.parcels.push(forReader(parcel));
      for (const recount of recounts) arrivals.recounts.push(forReader(recount));
      counts.forEach((count, partition) => (before[partition] = (before[partition] ?? 0) + count));
      arrivals.complete &&= complete;
    });
    return arrivals;
  }
}
