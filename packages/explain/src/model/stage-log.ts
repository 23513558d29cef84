// Gathers the events of one stage, and makes a `Stage` of them when it ends.
import type { EngineEvent, OperatorInfo, SliceTrace, StageInfo } from '@kindling/core';
import { groupBy } from 'ix/iterable/operators/groupby';
import type { Amount, Attempt, Lane, Stage, Step } from './run.ts';
import { add, type FinishedTask, shuffleOf } from './shuffle.ts';
import type { Sources } from './sources.ts';

export type TaskEvent = Extract<EngineEvent, { type: `task-${string}` }>;
export type StageSetting = Pick<Stage, 'action' | 'internal' | 'reads'>;

export class StageLog {
  private readonly attempts = new Map<string, Attempt>();
  /** The last word on each partition. */
  private readonly tasks = new Map<number, FinishedTask>();
  private failure?: { operator?: number; error: string };

  constructor(
    readonly info: StageInfo,
    private readonly setting: StageSetting,
    private readonly jobSite: Pick<OperatorInfo, 'site'>,
  ) {}

  add(event: TaskEvent): void {
    const { partition, attempt, worker, time } = event;
    const key = `${partition} ${attempt}`;
    const fresh = { partition, attempt, worker, start: time, end: time, records: 0, spills: 0, spilledBytes: 0 };
    const record = this.attempts.get(key) ?? { ...fresh, outcome: 'stopped' };
    this.attempts.set(key, Object.assign(record, { end: time }));
    if (event.type === 'task-end') {
      const { trace } = event;
      const metrics = { ...event.metrics, records: trace?.rowsWritten ?? event.metrics.records };
      const records = metrics.records.reduce((sum, count) => sum + count, 0);
      Object.assign(record, { outcome: 'done', records, spills: metrics.spills, spilledBytes: metrics.spilledBytes });
      this.tasks.set(partition, { partition, metrics, trace });
    } else if (event.type === 'task-failed') {
      Object.assign(record, { outcome: 'failed', error: event.error });
      if (event.willRetry) return;
      this.failure ??= event;
      this.tasks.set(partition, { partition, trace: event.trace });
    }
  }

  close(time: number, sources: Sources, error?: string): Stage {
    const { id, job, phase, end, endedBy, endedFor, operators } = this.info;
    const tasks = [...this.tasks.values()].sort((a, b) => a.partition - b.partition);
    const slices = tasks.flatMap(({ trace }) => trace?.slices ?? []);
    const steps = operators.map((operator) => this.stepOf(operator, slices, sources));
    const written = { records: 0, bytes: 0 };
    for (const { metrics } of tasks) metrics?.records.forEach((_, to) => add(written, metrics, to));
    return {
      type: 'stage',
      ...{ id, job, phase, end, endedBy, steps, written, ...this.setting },
      tasks: this.info.tasks,
      endPlace: sources.placeOf((endedFor ?? this.jobSite).site),
      unit: tasks.some(({ trace }) => trace?.rowsWritten) ? 'row' : 'record',
      shuffle: end === 'shuffle' && error === undefined ? shuffleOf(this.info, tasks, steps.at(-1)) : undefined,
      attempts: [...this.attempts.values()].map((one) => (one.outcome === 'stopped' ? { ...one, end: time } : one)),
      error: error === undefined ? undefined : (this.failure?.error ?? error),
    };
  }

  private stepOf({ id, name, part, label, site, parents }: OperatorInfo, all: SliceTrace[], sources: Sources): Step {
    const slices = all.filter(({ operator }) => operator === id);
    const [taken, made] = [total(slices.map((slice) => slice.taken)), total(slices.map((slice) => slice.made))];
    // A task that saw nothing cannot tell what it would have counted in.
    const inUnitOf = ({ unit }: Amount, amount: Amount): Amount => (amount.count === 0 ? { ...amount, unit } : amount);
    const lanes = lanesOf(slices).map((lane) => ({
      ...lane,
      taken: inUnitOf(taken, lane.taken),
      made: inUnitOf(made, lane.made),
    }));
    return {
      ...{ operator: id, name, part, label, parents, lanes },
      place: sources.placeOf(site),
      kind: slices[0]?.kind,
      ...{ taken, made },
      complete: lanes.every(({ complete }) => complete),
      error: this.failure?.operator === id ? this.failure.error : undefined,
    };
  }
}

/** A partition that is needed twice, as in `cartesian`, is computed twice, and its lane holds both. */
function lanesOf(slices: SliceTrace[]): Lane[] {
  const byPartition = groupBy(({ partition }: SliceTrace) => partition)(slices);
  return Array.from(byPartition, (same) => [same.key, [...same]] as const)
    .sort(([a], [b]) => a - b)
    .map(([partition, same]) => ({
      partition,
      taken: total(same.map(({ taken }) => taken)),
      made: total(same.map(({ made }) => made)),
      listable: {
        taken: sumIfKnown(same.map(({ listable }) => listable.taken)),
        made: sumIfKnown(same.map(({ listable }) => listable.made)),
      },
      inputs: [...new Set(same.flatMap(({ inputs }) => inputs))],
      records: same.flatMap(({ records }) => records),
      complete: same.every(({ complete }) => complete),
      truncated: same.some(({ truncated }) => truncated),
      unshown: same.some(({ unshown }) => unshown),
      threwOn: same.find(({ threwOn }) => threwOn)?.threwOn,
    }));
}

function sumIfKnown(counts: (number | undefined)[]): number | undefined {
  return counts.every((count) => count !== undefined) ? counts.reduce((sum, count) => sum + count, 0) : undefined;
}

function total(amounts: Amount[]): Amount {
  const unit = amounts.find(({ unit }) => unit !== 'record')?.unit ?? 'record';
  return {
    unit,
    hidden: amounts.some(({ hidden }) => hidden),
    count: amounts.reduce((sum, { count }) => sum + count, 0),
  };
}
