// What both views say. The page uses it too, so it imports nothing but types.
import type { Amount, Funnel, KeyCount, Load, Place, Read, Shuffle, Skip, Stage, Step } from './run.ts';

export const numeral = (count: number): string => String(count).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ',');
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${numeral(count)} ${count === 1 ? noun : plural}`;
export const placeName = ({ file, line }: Place): string => `${file}:${line}`;
export const stepName = ({ name, part }: Step): string => (part ? `${name}: ${part}` : name);
export const stepTitle = (step: Step): string => (step.label ? `${stepName(step)} "${step.label}"` : stepName(step));

export function size(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  for (; bytes >= 1024 && units.length > 1; units.shift()) bytes /= 1024;
  return `${bytes < 10 && units[0] !== 'B' ? bytes.toFixed(1) : Math.round(bytes)} ${units[0]}`;
}

function percent(part: number, whole: number): string {
  const share = whole === 0 ? 0 : (100 * part) / whole;
  if (share > 0 && share < 0.01) return '<0.01%';
  if (share > 99 && share < 100) return '>99%';
  return `${share >= 1 || share === 0 ? Math.round(share) : share.toFixed(2)}%`;
}

export const amountOf = ({ count, unit }: Amount): string =>
  unit === 'byte' ? `${size(count)} of text` : counted(count, unit);

/** Blocks that the job hides have bytes, and no rows to count. */
export const loadOf = ({ records, bytes }: Load, unit: Amount['unit']): string =>
  records === 0 && bytes > 0
    ? `${size(bytes)} of bookkeeping`
    : `${amountOf({ count: records, unit })} (${size(bytes)})`;

/** All its output is blocks that the job hides. */
export const isBookkeeping = ({ made }: Step): boolean => made.count === 0 && made.hidden === true;

export const outputOf = (step: Step): string =>
  isBookkeeping(step) ? 'bookkeeping' : amountOf(step.kind === 'save' ? step.taken : step.made);

export function inAndOut(step: Step): string {
  const { kind, taken, made } = step;
  if (!kind) return 'did not start';
  if (isBookkeeping(step)) return 'bookkeeping';
  if (kind === 'source') return amountOf(made);
  if (kind === 'save') return `writes ${amountOf(taken)}`;
  if (taken.unit === 'record' && made.unit === 'record')
    return `${numeral(taken.count)} in, ${numeral(made.count)} out`;
  return `${amountOf(taken)} in, ${amountOf(made)} out`;
}

export const whyAgain = ({ recomputes }: Step): string =>
  `Stage ${recomputes} computed this too. It is not cached, so it is computed again.`;

export const shuffleName = ({ endedBy }: Stage): string =>
  endedBy === 'shuffle' ? 'Shuffle' : `Shuffle for ${endedBy}`;

const list = new Intl.ListFormat('en-GB');
export const stageNames = (ids: number[]): string =>
  ids.length === 0 ? 'an earlier stage' : `${ids.length === 1 ? 'stage' : 'stages'} ${list.format(ids.map(String))}`;
export const readName = ({ stages, end }: Read): string => `the ${end} of ${stageNames(stages)}`;

export function purposeOf({ tasks, action, internal, reads }: Stage): string {
  const read = list.format(reads.map(readName));
  return `${counted(tasks, 'task')}, ${internal ? 'to prepare' : 'for'} ${action}${read && `, reading ${read}`}`;
}

export function whyItEnds(stage: Stage): string {
  const { end, endedBy, written, unit, shuffle, steps } = stage;
  const load = loadOf(written, unit);
  if (end === 'cache') return `The stage ends here because its output is cached: ${load} for later stages to read.`;
  if (end === 'result') {
    if (steps.at(-1)?.kind === 'save') return 'Each task writes its own part, so nothing goes to the driver.';
    return `The driver gets ${load} for ${endedBy}.`;
  }
  const need = {
    key: 'needs all the records of a key in one partition, and any task may have some',
    range: 'needs each range of keys in one partition, and any task may have some',
    record: 'may send any record to any partition',
  };
  return `The stage ends here because ${endedBy} ${need[shuffle?.by ?? 'record']}.`;
}

export function whatMoves({ written, unit }: Stage, { beforeCombiner, by }: Shuffle): string {
  const load = loadOf(written, unit);
  if (beforeCombiner === undefined) return `It shuffles ${load}${by === 'key' ? ', with no combiner' : ''}.`;
  return `It shuffles ${load} after the combiner, of ${numeral(beforeCombiner)} before it.`;
}

const SKEWED = 1.4;
/** Fewer records than this are uneven by chance. */
const ENOUGH_TO_JUDGE = 16;

/** Says so if one partition gets much more than its share, and names the keys that are to blame. */
export function skewOf({ written }: Stage, { fullest, partitions, heavyKeys }: Shuffle): string | undefined {
  const ratio = (fullest.records * partitions) / written.records;
  if (written.records < ENOUGH_TO_JUDGE || ratio < SKEWED) return undefined;
  const causes = heavyKeys.filter(
    ({ partition, count }) => partition === fullest.partition && count > Math.max(2, fullest.records / 10),
  );
  const blame = causes
    .slice(0, 3)
    .map(({ key, count }) => `${key} is ${percent(Math.min(count, fullest.records), fullest.records)}`);
  const share = `${percent(fullest.records, written.records)} of the records, ${ratio.toFixed(1)} times an even share`;
  return `Skew: partition ${fullest.partition} gets ${share}.${blame.length > 0 ? ` Of those, ${blame.join(', ')}.` : ''}`;
}

export const heavyKeysTitle = ({ beforeCombiner }: Shuffle): string =>
  beforeCombiner === undefined ? 'Heaviest keys' : 'Heaviest keys before the combiner';
export const keyWeight = ({ count, estimated }: KeyCount): string =>
  estimated ? `≈${numeral(Number(count.toPrecision(2)))}` : `×${numeral(count)}`;

export function whySkipped({ because, name, place, stages, action }: Skip): string {
  const what = place ? `${name} at ${placeName(place)}` : name;
  const by = `by ${stageNames(stages)}`;
  return `${action} skips a stage: ${because === 'cache' ? `${what} was cached` : `the input of ${what} was already shuffled`} ${by}.`;
}

/** How much of the step before it each step of a funnel keeps. */
export const keptShare = ({ steps }: Funnel, index: number): string =>
  index === 0 || steps[index - 1].count === 0 ? '' : percent(steps[index].count, steps[index - 1].count);

/** From 0 to 1. A funnel that narrows by orders of magnitude is drawn to a logarithmic scale. */
export function funnelScale({ steps }: Funnel): { logarithmic: boolean; lengthOf(count: number): number } {
  const counts = steps.map(({ count }) => count);
  const most = Math.max(1, ...counts);
  const logarithmic = most > 100 * Math.max(1, Math.min(...counts));
  return {
    logarithmic,
    lengthOf: (count) => (logarithmic ? Math.log1p(Math.max(0, count)) / Math.log1p(most) : Math.max(0, count) / most),
  };
}
