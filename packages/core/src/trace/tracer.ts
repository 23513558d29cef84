import type { Stage, Store } from '../plan/stage.ts';
import type { Handover, TraceOrder } from './data.ts';

export interface TraceOptions {
  /** Trace the records that hold this text, and what comes from them. The default is the first records. */
  follow?: string;
  /** Is awaited after each stage, so that a view can hold the job up. */
  afterStage?(): Promise<void>;
}

/**
 * The driver's half of tracing. Nothing is added to a record as it crosses a shuffle: a reader gets the frames in the
 * order of the tasks that wrote them, so a record is known again by its position.
 */
export class Tracer {
  /** For each store, by the partition of the task that wrote. */
  private readonly handovers = new WeakMap<Store, Handover[]>();

  constructor(readonly options: TraceOptions) {}

  orderFor(id: number, stage: Stage): TraceOrder {
    const arrivals = [...stage.reads.keys()].map((store) => this.arrivalsFrom(store));
    return { stage: id, tasks: stage.tasks.length, follow: this.options.follow, arrivals };
  }

  remember(store: Store, task: number, handover: Handover): void {
    if (!this.handovers.has(store)) this.handovers.set(store, []);
    this.handovers.get(store)![task] = { ...handover, heavyKeys: undefined, firstKeys: [] };
  }

  private arrivalsFrom(store: Store): TraceOrder['arrivals'][number] {
    const handovers = this.handovers.get(store);
    const arrivals: TraceOrder['arrivals'][number] = {
      store: store.id,
      parcels: [],
      complete: handovers !== undefined,
    };
    const before: number[] = [];
    handovers?.forEach(({ counts, parcels, complete }, task) => {
      for (const { partition, position, rows } of parcels) {
        if (store.shuffle) arrivals.parcels.push({ partition, position: (before[partition] ?? 0) + position, rows });
        else arrivals.parcels.push({ partition: task, position, rows });
      }
      counts.forEach((count, partition) => (before[partition] = (before[partition] ?? 0) + count));
      arrivals.complete &&= complete;
    });
    return arrivals;
  }
}
