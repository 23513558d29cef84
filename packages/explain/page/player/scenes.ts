// What the player shows, one scene after another: each step, each shuffle, and what the job exhibits.
import type {
  Entry,
  Exhibit,
  Lane,
  Place,
  Run,
  Shuffle,
  Skip,
  Stage,
  Step,
  TracedRecord,
} from '../../src/model/run.ts';
import { type Retry, retryOf } from '../../src/model/retries.ts';
import { isUnshown, onlyReceives } from '../../src/model/steps.ts';
import * as words from '../../src/model/words.ts';

export interface Chip extends TracedRecord {
  /** The partition whose colour it has. */
  colour: number;
  /** Set on an input of which nothing came. */
  dropped?: boolean;
  /** Set on the input on which the step threw. */
  threw?: boolean;
}

export interface Side {
  caption: string;
  chips: Chip[];
  /** How many chips there would be, were all traced. Missing where that is not known. */
  total?: number;
  /** Whether there are records here, of which the job shows none. */
  hidden?: boolean;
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
  retry?: Retry;
  isShuffle?: boolean;
  rows: Row[];
  exhibit?: Exhibit;
}

type Records = Map<string, TracedRecord>;

/** `entries` are those to show. Their inputs may come from any stage of the run. */
export function scenesOf(run: Run, entries: Entry[]): Scene[] {
  const lanes = run.entries
    .flatMap((entry) => (entry.type === 'stage' ? entry.steps : []))
    .flatMap((step) => step.lanes);
  const records: Records = new Map(lanes.flatMap((lane) => lane.records.map((record) => [record.id, record])));
  let skips: Skip[] = [];
  return entries.flatMap((entry): Scene[] => {
    if (entry.type === 'exhibit') {
      const { title, phase } = entry;
      return [{ title, phase, summary: 'on the driver', notes: [], skips: [], rows: [], exhibit: entry }];
    }
    if (entry.type === 'skip') return (skips.push(entry), []);
    const scenes = stageScenes(entry, records);
    const spares = (skip: Skip): boolean =>
      skip.stages.length === 0 || entry.reads.some(({ stages }) => stages[0] === skip.stages[0]);
    scenes[0].retry = retryOf(entry);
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
  const { partition, taken, made, listable, inputs, truncated, threwOn } = lane;
  const used = new Set(lane.records.flatMap(({ from }) => from));
  const isExact =
    finished && !lane.unshown && !truncated && kind !== 'whole' && kind !== 'save' && taken.unit === 'record';
  const before = [
    ...inputs.flatMap((id) => records.get(id) ?? []),
    ...(threwOn && !inputs.includes(threwOn.id) ? [threwOn] : []),
  ].map((record) => ({
    ...record,
    colour: partition,
    dropped: isExact && !used.has(record.id),
    threw: record.id === threwOn?.id,
  }));
  const after = lane.records.map((record) => ({ ...record, colour: partition }));
  const side = (amount: Lane['made'], total: number | undefined, verb: string, chips: Chip[]): Side => ({
    caption: amount.hidden && amount.count === 0 ? `bookkeeping ${verb}` : `${words.amountOf(amount)} ${verb}`,
    chips,
    total,
    hidden: total === 0 && (amount.count > 0 || amount.hidden),
  });
  return {
    partition,
    before: kind === 'source' ? undefined : side(taken, listable.taken, kind === 'save' ? 'written' : 'in', before),
    after: kind === 'save' ? undefined : side(made, listable.made, kind === 'source' ? 'read' : 'out', after),
  };
}

function shuffleScene(stage: Stage, shuffle: Shuffle): Scene {
  const { moves, received, complete } = shuffle;
  const isBookkeeping = stage.written.records === 0 && stage.written.bytes > 0;
  const sent = new Map(
    stage.attempts.filter(({ outcome }) => outcome === 'done').map(({ partition, records }) => [partition, records]),
  );
  const partitions = new Set([...Object.keys(received).map(Number), ...moves.map(({ from }) => from)]);
  const side = (total: number | undefined, verb: string, some: Shuffle['moves']): Side => ({
    caption:
      total === undefined || isBookkeeping ? verb : `${words.amountOf({ count: total, unit: stage.unit })} ${verb}`,
    chips: some.map(({ id, text, to }) => ({ id, text, from: [id], colour: to })),
    total: complete ? some.length : total,
    hidden: isBookkeeping || (complete && some.length === 0 && Boolean(total)),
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
    summary: words.loadOf(stage.written, stage.unit),
    notes: [words.whyItEnds(stage), words.skewOf(stage, shuffle) ?? []].flat(),
  };
}
