// What the player shows, one scene after another: each step, each shuffle, and what the job exhibits.
import type { Exhibit, Lane, Place, Run, Shuffle, Skip, Stage, Step, TracedRecord } from '../../src/model/run.ts';
import { isUnshown, onlyReceives } from '../../src/model/steps.ts';
import * as words from '../../src/model/words.ts';

export interface Chip extends TracedRecord {
  /** The partition whose colour it has. */
  colour: number;
  /** Set on an input of which nothing came. */
  dropped?: boolean;
}

export interface Side {
  caption: string;
  chips: Chip[];
  /** How many records there are, where that is known. */
  total?: number;
}

/** One partition, before and after. */
export interface Row {
  partition: number;
  before?: Side;
  after?: Side;
}

export interface Scene {
  stage?: Stage;
  /** Missing for the end of a stage. */
  step?: Step;
  phase?: string;
  title: string;
  summary: string;
  place?: Place;
  notes: string[];
  skips: Skip[];
  error?: string;
  isShuffle?: boolean;
  rows: Row[];
  exhibit?: Exhibit;
}

type Records = Map<string, TracedRecord>;

export function scenesOf({ entries }: Run): Scene[] {
  const records: Records = new Map();
  let skips: Skip[] = [];
  return entries.flatMap((entry): Scene[] => {
    if (entry.type === 'exhibit') {
      const { title, phase } = entry;
      return [{ title, phase, summary: 'on the driver', notes: [], skips: [], rows: [], exhibit: entry }];
    }
    if (entry.type === 'skip') return (skips.push(entry), []);
    for (const { lanes } of entry.steps)
      for (const lane of lanes) for (const record of lane.records) records.set(record.id, record);
    const scenes = stageScenes(entry, records);
    const spares = (skip: Skip): boolean =>
      skip.stage === undefined || entry.reads.some(({ stage }) => stage === skip.stage);
    scenes[0].skips = skips.filter(spares);
    skips = skips.filter((skip) => !spares(skip));
    return scenes;
  });
}

function stageScenes(stage: Stage, records: Records): Scene[] {
  const { steps, shuffle, error, phase, endPlace, endedBy } = stage;
  const failedAt = steps.findIndex((step) => step.error !== undefined);
  const reached = steps.slice(0, failedAt < 0 ? undefined : failedAt + 1);
  const isWorthShowing = (step: Step): boolean =>
    step === reached.at(-1) || !(onlyReceives(stage, step) || isUnshown(step));
  const scenes = reached.filter(isWorthShowing).map((step) => stepScene(stage, step, records));
  if (shuffle) return [...scenes, shuffleScene(stage, shuffle)];
  if (scenes.length === 0)
    scenes.push({ stage, phase, title: endedBy, summary: '', place: endPlace, notes: [], skips: [], rows: [] });
  if (error === undefined) scenes.at(-1)!.notes.push(words.whyItEnds(stage));
  else scenes.at(-1)!.error = error;
  return scenes;
}

const KIND_NOTES = {
  combiner: 'Each task first reduces its own records, so that fewer cross the shuffle.',
  whole: 'This step sees each partition whole. Only a solid line is a known link.',
};

function stepScene(stage: Stage, step: Step, records: Records): Scene {
  const { kind, label, place, lanes, recomputes } = step;
  const notes = [
    recomputes !== undefined && words.whyAgain(step),
    kind === 'combiner' && KIND_NOTES.combiner,
    isUnshown(step) && 'The job does not show these records.',
    lanes.some((lane) => lane.records.some(({ loose }) => loose)) && KIND_NOTES.whole,
  ];
  return {
    ...{ stage, step, place, phase: stage.phase, skips: [] },
    title: label ? `${words.stepName(step)} “${label}”` : words.stepName(step),
    summary: words.inAndOut(step),
    notes: notes.filter((note) => note !== false),
    rows: lanes.map((lane) => rowOf(lane, step, records, stage.error === undefined)),
  };
}

function rowOf(lane: Lane, { kind }: Step, records: Records, finished: boolean): Row {
  const { partition, taken, made, inputs, truncated } = lane;
  const used = new Set(lane.records.flatMap(({ from }) => from));
  const isExact =
    finished && !lane.unshown && !truncated && kind !== 'whole' && kind !== 'save' && taken.unit === 'record';
  const before = inputs
    .flatMap((id) => records.get(id) ?? [])
    .map((record) => ({ ...record, colour: partition, dropped: isExact && !used.has(record.id) }));
  const after = lane.records.map((record) => ({ ...record, colour: partition }));
  const side = (amount: Lane['made'], verb: string, chips: Chip[]): Side => ({
    caption: `${words.amountOf(amount)} ${verb}`,
    chips,
    total: amount.unit === 'byte' ? undefined : amount.count,
  });
  return {
    partition,
    before: kind === 'source' ? undefined : side(taken, kind === 'save' ? 'written' : 'in', before),
    after: kind === 'save' ? undefined : side(made, kind === 'source' ? 'read' : 'out', after),
  };
}

function shuffleScene(stage: Stage, shuffle: Shuffle): Scene {
  const { moves, received } = shuffle;
  const sent = new Map(
    stage.attempts.filter(({ outcome }) => outcome === 'done').map(({ partition, records }) => [partition, records]),
  );
  const partitions = new Set([...Object.keys(received).map(Number), ...moves.map(({ from }) => from)]);
  const side = (total: number | undefined, verb: string, some: Shuffle['moves']): Side => ({
    caption: total === undefined ? verb : `${words.amountOf({ count: total, unit: stage.unit })} ${verb}`,
    chips: some.map(({ id, text, to }) => ({ id, text, from: [id], colour: to })),
    total,
  });
  const rows = [...partitions]
    .sort((a, b) => a - b)
    .map((partition): Row => ({
      partition,
      before:
        partition < stage.tasks
          ? side(
              sent.get(partition),
              'sent',
              moves.filter(({ from }) => from === partition),
            )
          : undefined,
      after:
        partition < shuffle.partitions
          ? side(
              received[partition]?.records,
              'received',
              moves.filter(({ to }) => to === partition),
            )
          : undefined,
    }));
  return {
    ...{ stage, rows, phase: stage.phase, place: stage.endPlace, skips: [], isShuffle: true },
    title: words.shuffleName(stage),
    summary: `${words.amountOf({ count: stage.written.records, unit: stage.unit })}, ${words.size(stage.written.bytes)}`,
    notes: [words.whyItEnds(stage), words.skewOf(stage, shuffle) ?? []].flat(),
  };
}
