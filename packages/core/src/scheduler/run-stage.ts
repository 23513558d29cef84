// Hands one stage to the back end, and turns what its tasks report into events, results and totals.
import { writingInBulk } from '@kindling/closure';
import type { Backend, StageObserver, TaskCounts, TaskSettings, TaskSuccess } from '../model/backend.ts';
import type { Emit, StageInfo, TaskMetrics } from '../model/events.ts';
import type { Accumulator } from '../shared/accumulator.ts';
import type { Tracer } from '../model/tracing.ts';
import { decodeFrame } from '../values/frames.ts';
import type { Lineage } from '../model/lineage.ts';
import { resultTooLarge } from '../model/result-limit.ts';
import { saveProfile } from './save-profile.ts';
import { noteClassesPacked, noteClassesWritten, withClassesRead } from './ship-classes.ts';
import type { Shipment } from './ship.ts';
import type { Stage, Store } from './stage.ts';
import { errorFrom } from '../model/task-error.ts';

export interface StageRun {
  stage: Stage;
  info: StageInfo;
  shipment: Shipment;
  /** Missing when the records go to the driver. */
  target?: Store;
  /** The operator that answers for records which cannot be routed or encoded. */
  blamed: Lineage;
  /** Whether its additions to accumulators count. */
  counts: boolean;
  limits: TaskSettings;
  tracer?: Tracer;
}

export async function runStage(run: StageRun, backend: Backend, emit: Emit): Promise<unknown[][]> {
  const { stage, info, limits, tracer } = run;
  const { accumulators, ...shipped } = await withClassesRead(run.shipment, stage, backend);
  const trace = tracer?.orderFor(info, [...stage.reads.keys()]);
  const outcomes = new Map<number, TaskSuccess>();

  emit({ type: 'stage-start', stage: info });
  const order = { info, code: { ...shipped, trace, ...limits }, tasks: stage.tasks };
  await backend.runStage(order, observe(run, outcomes, emit));
  const inOrder = stage.tasks.map(({ partition }) => outcomes.get(partition)!);
  if (run.target) noteClassesWritten(run.target, stage, inOrder);
  noteClassesPacked(
    backend,
    inOrder.flatMap(({ packedClasses }) => packedClasses),
  );
  if (run.counts) addUp(inOrder, accumulators);
  emit({ type: 'stage-end', stage: info.id });
  await tracer?.afterStage();
  return inOrder.map(({ result }) => concat(writingInBulk(() => result.map(decodeFrame))));
}

function observe(run: StageRun, outcomes: Map<number, TaskSuccess>, emit: Emit): StageObserver {
  const { stage, target, blamed, limits, tracer } = run;
  let resultBytes = 0;
  return {
    started: (attempt) => emit({ type: 'task-start', ...attempt }),
    progressed: (attempt, fraction) => emit({ type: 'task-progress', ...attempt, fraction }),
    succeeded(attempt, { profile, ...outcome }) {
      if (profile) saveProfile(limits.profileFolder!, attempt, profile);
      for (const message of outcome.notices) emit({ type: 'notice', message });
      const { trace } = outcome;
      const metrics = metricsOf(outcome.metrics, run.info);
      if (target && trace) tracer?.taskWrote(target, attempt.partition, trace);
      emit({ type: 'task-end', ...attempt, metrics, trace });
      resultBytes += outcome.resultBytes;
      if (resultBytes > limits.resultMemory) throw resultTooLarge(limits.resultMemory);
      outcomes.set(attempt.partition, outcome);
    },
    failed(attempt, cause, willRetry) {
      const error =
        cause instanceof Error
          ? cause
          : errorFrom(cause, [blamed, ...stage.nodes].find(({ id }) => id === cause.operator)?.info);
      const { operator, trace } = cause instanceof Error ? {} : cause;
      emit({ type: 'task-failed', ...attempt, error: error.message, willRetry, operator, trace });
      return error;
    },
  };
}

/** The arrays have a place for every partition of a shuffle, so they are made only for a listener that reads them. */
function metricsOf({ written, ...spills }: TaskCounts, { end, writes }: StageInfo): TaskMetrics {
  const length = end === 'shuffle' ? writes!.partitions : 1;
  const counts = (of: 'records' | 'bytes'): number[] => Array.from({ length }, (_, to) => written.get(to)?.[of] ?? 0);
  let records: number[] | undefined, bytes: number[] | undefined;
  return {
    get records() {
      return (records ??= counts('records'));
    },
    get bytes() {
      return (bytes ??= counts('bytes'));
    },
    ...spills,
  };
}

/** In the order of the partitions, not of their ends, so that a sum of fractions is the same in every run. */
function addUp(outcomes: TaskSuccess[], accumulators: Map<number, Accumulator<unknown>>): void {
  for (const one of outcomes.flatMap((outcome) => outcome.accumulators ?? []))
    accumulators.set(one.id, one as Accumulator<unknown>);
  if (accumulators.size === 0) return;
  const updates = outcomes.flatMap(({ updates }) => decodeFrame<[number, unknown]>(updates));
  for (const [id, accumulator] of accumulators) {
    accumulator.addAll(updates.filter(([updated]) => updated === id).map(([, amount]) => amount));
  }
}

/** Many times faster than `Array.prototype.flat`. */
export function concat<T>(arrays: T[][]): T[] {
  if (arrays.length === 1) return arrays[0];
  const whole: T[] = [];
  for (const array of arrays) for (let i = 0; i < array.length; i++) whole.push(array[i]);
  return whole;
}
