// Cuts a run down until its page is small. Counts stay as they are; only examples go.
import type { Attempt, Entry, Run, Stage, Step } from '../model/run.ts';

/** At `most`, a partition keeps that many records. Partitions, tasks and stages are cut in proportion. */
export function thinned(run: Run, most: number): Run {
  const entries = atBothEnds(run.entries, 50 * most).map((entry): Entry =>
    entry.type === 'stage' ? thinStage(entry, most) : entry,
  );
  return { ...run, entries, complete: false };
}

function atBothEnds<T>(items: T[], count: number): T[] {
  return items.length <= count ? items : [...items.slice(0, count * 0.75), ...items.slice(-count * 0.25)];
}

function thinStage(stage: Stage, most: number): Stage {
  const steps = stage.steps.map((step) => thinStep(step, most));
  const attempts = stage.attempts.toSorted((a, b) => interestOf(b) - interestOf(a)).slice(0, 32 * most);
  if (!stage.shuffle) return { ...stage, steps, attempts };
  const kept = new Set(steps.at(-1)?.lanes.flatMap(({ records }) => records.map(({ id }) => id)));
  const moves = stage.shuffle.moves.filter(({ id }, index) => (steps.length > 0 ? kept.has(id) : index < most));
  const receivers = new Set([0, 1, ...moves.map(({ to }) => to)]);
  const received = Object.fromEntries(
    Object.entries(stage.shuffle.received).filter(([to]) => receivers.has(Number(to))),
  );
  return {
    ...stage,
    steps,
    attempts,
    shuffle: {
      ...stage.shuffle,
      moves,
      received,
      complete: stage.shuffle.complete && moves.length === stage.shuffle.moves.length,
    },
  };
}

/** A timeline is looked at for what went wrong, and for what took long. */
const interestOf = ({ outcome, attempt, start, end }: Attempt): number =>
  (outcome === 'done' && attempt === 1 ? 0 : 1e9) + end - start;

function thinStep(step: Step, most: number): Step {
  const lanes = step.lanes.slice(0, 2 * most).map((lane) => ({
    ...lane,
    inputs: lane.inputs.slice(0, 2 * most),
    records: lane.records.slice(0, most).map((record) => ({ ...record, from: record.from.slice(0, 2 * most) })),
    complete: lane.complete && lane.records.length <= most,
    truncated: lane.truncated || lane.records.length > most,
  }));
  return { ...step, lanes, complete: lanes.length === step.lanes.length && lanes.every(({ complete }) => complete) };
}
