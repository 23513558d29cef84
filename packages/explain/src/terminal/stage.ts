// Tells one stage as pages: one for each step, and one for the shuffle. `--step` waits between pages.
import type { Lane, Shuffle, Stage, Step } from '../model/run.ts';
import * as words from '../model/words.ts';
import { retryOf } from '../model/retries.ts';
import { isUnshown, onlyReceives } from '../model/steps.ts';
import { arrange, type Column, type Look, type Room, sideBySide } from './columns.ts';
import { heading, paragraph, rule } from './parts.ts';
import { clip, padded, WIDTH, widthOf, wrap } from './text.ts';

export type Page = string[];

const HEAVY_KEYS = 4;

/** Enough for all of a small example, and for a taste of a large one. */
function roomFor(complete: boolean, follow?: string): Room {
  if (follow !== undefined) return { partitions: 4, height: 6 };
  return complete ? { partitions: 4, height: 12 } : { partitions: 2, height: 3 };
}

export function tellStage(stage: Stage, look: Look): Page[] {
  const { paint } = look;
  const opening = [rule(`Stage ${stage.id}`, '─', paint), ...paragraph(`${words.purposeOf(stage)}.`)];
  const failedAt = stage.steps.findIndex(({ error }) => error);
  const steps = failedAt < 0 ? stage.steps : stage.steps.slice(0, failedAt + 1);
  const [first = [], ...rest] = steps.map((step) => tellStep(stage, step, look));
  const pages = [first.length > 0 ? [...opening, '', ...first] : opening, ...rest];
  if (stage.shuffle) pages.push(tellShuffle(stage, stage.shuffle, look));
  else if (stage.error === undefined) pages.at(-1)!.push(...paragraph(words.whyItEnds(stage)));
  else
    pages
      .at(-1)!
      .push(...paragraph(`The stage did not finish. ${stage.error.split('\n')[0]}`).map((line) => paint('red', line)));
  pages.at(-1)!.push(...tellMishaps(stage, look));
  return pages;
}

/** A stage in a loop, or one that is only plumbing, gets one line, and what has become of the followed records. */
export function tellBriefly(stage: Stage, look: Look): Page {
  const { id, repeats, steps } = stage;
  const last = steps.at(-1);
  const what = repeats === undefined ? summaryOf(stage) : `like stage ${repeats}`;
  const lines = wrap(`Stage ${id}, ${what}: ${outcomeOf(stage)}.`, WIDTH);
  const isFollowed = look.follow !== undefined && last?.lanes.some(({ records }) => records.length > 0);
  return [...lines, ...(isFollowed ? tellRecords(last!, look) : []), ...tellMishaps(stage, look)];
}

/** One line of the list of stages that comes before a lecture. */
export function tellInALine(stage: Stage, look: Look): string[] {
  const outcome = clip(outcomeOf(stage), 36);
  const name = clip(`  stage ${String(stage.id).padEnd(2)}  ${summaryOf(stage)}`, WIDTH - 2 - widthOf(outcome));
  return [padded(name, WIDTH - widthOf(outcome)) + look.paint('dim', outcome), ...tellMishaps(stage, look)];
}

/** The name that the job gave to the stage's last named step, or else its operators. */
function summaryOf({ steps, endedBy }: Stage): string {
  const label = steps.findLast((step) => step.label !== undefined)?.label;
  return label ?? ([...new Set(steps.map(({ name }) => name))].join(', ') || endedBy);
}

function outcomeOf({ written, unit, end, steps }: Stage): string {
  if (steps.at(-1)?.kind === 'save') return words.inAndOut(steps.at(-1)!);
  const load = steps.slice(-1).some(words.isBookkeeping)
    ? 'bookkeeping'
    : words.amountOf({ count: written.records, unit });
  return `${load} ${{ shuffle: 'shuffled', cache: 'cached', result: 'to the driver' }[end]}`;
}

function tellStep(stage: Stage, step: Step, look: Look): Page {
  const head = heading(words.stepTitle(step), step.place, words.inAndOut(step), look.paint);
  const culprit = step.lanes.find(({ threwOn }) => threwOn)?.threwOn;
  if (culprit) return [...head, ...paragraph(`It threw on ${culprit.text}`).map((line) => look.paint('red', line))];
  if (!step.kind || step.kind === 'save' || step.error || isUnshown(step)) return head;
  if (onlyReceives(stage, step)) return [head[0], look.paint('dim', '  Each partition reads what was sent to it.')];
  if (stage.internal && stage.end === 'result' && step === stage.steps.at(-1)) return head;
  if (step.recomputes !== undefined) return [...head, look.paint('dim', `  ${words.whyAgain(step)}`)];
  if (look.follow !== undefined && step.lanes.every(({ records }) => records.length === 0)) {
    return [...head, ...paragraph(whyNoneIsFollowed(step)).map((line) => look.paint('dim', line))];
  }
  return [...head, ...tellRecords(step, look)];
}

function whyNoneIsFollowed({ kind, lanes }: Step): string {
  if (lanes.every(({ inputs }) => inputs.length === 0)) return 'No record here holds the text.';
  if (kind !== 'whole') return 'Nothing comes of the followed records: they end here.';
  return 'The trail ends here: this step sees each partition whole, and nothing that it makes holds the text.';
}

function tellRecords({ lanes, complete }: Step, look: Look): string[] {
  const { follow } = look;
  const shown = follow === undefined ? lanes : lanes.filter(({ records }) => lanes.length <= 2 || records.length > 0);

  return sideBySide(
    shown.map((lane) => columnOf(lane, follow)),
    shown.length,
    roomFor(complete, follow),
    look,
  );
}

function columnOf({ partition, made, listable, records, truncated }: Lane, follow?: string): Column {
  const items = holdersFirst(
    records.map(({ text }) => text),
    follow,
  );
  const footer = (shown: number): string | undefined => {
    if (follow !== undefined) return shown < items.length || truncated ? '… and more' : undefined;
    if (listable.made === undefined) return '… and more';
    return listable.made > shown ? `… ${words.numeral(listable.made - shown)} more` : undefined;
  };
  return {
    partition,
    title: `partition ${partition}`,
    note: words.amountOf(made),
    isEmpty: made.count === 0,
    items,
    footer,
  };
}

const holdersFirst = (texts: string[], follow?: string): string[] =>
  follow === undefined ? texts : texts.toSorted((a, b) => Number(b.includes(follow)) - Number(a.includes(follow)));

function tellShuffle(stage: Stage, shuffle: Shuffle, look: Look): Page {
  const { paint, follow } = look;
  const { moves, received, heavyKeys, partitions, by, complete } = shuffle;
  const columns = Object.entries(received).map(([to, { records, bytes, someKeys }]): Column => {
    const arriving = moves.filter((move) => move.to === Number(to));
    const items = holdersFirst(
      by === 'record'
        ? arriving.map(({ text }) => text)
        : [...new Set([...arriving.map(({ key }) => key!), ...(follow === undefined ? someKeys : [])])],
      follow,
    );
    return {
      partition: Number(to),
      title: `to partition ${to}`,
      isEmpty: bytes === 0,
      note: words.loadOf({ records, bytes }, stage.unit),
      items,
      footer: (shown) =>
        shown < items.length || (follow === undefined && !complete && arriving.length < records)
          ? '… and more'
          : undefined,
    };
  });
  const heaviest = heavyKeys.slice(0, HEAVY_KEYS).map((heavy) => `${clip(heavy.key, 30)} ${words.keyWeight(heavy)}`);
  const skew = words.skewOf(stage, shuffle);

  return [
    ...heading(words.shuffleName(stage), stage.endPlace, '', paint),
    ...paragraph(words.whyItEnds(stage)),
    ...paragraph(words.whatMoves(stage, shuffle)),
    ...sideBySide(columns, partitions, { ...roomFor(complete, follow), partitions: 4 }, look),
    ...(heaviest.length > 0 && follow === undefined
      ? [
          `  ${words.heavyKeysTitle(shuffle)}:`,
          ...arrange(heaviest, WIDTH - 4, HEAVY_KEYS).lines.map((line) => `    ${line}`),
        ]
      : []),
    ...(skew && follow === undefined ? paragraph(skew).map((line) => paint('yellow', line)) : []),
  ];
}

function tellMishaps(stage: Stage, { paint }: Look): string[] {
  const spilled = stage.attempts.reduce((sum, { spilledBytes }) => sum + spilledBytes, 0);
  const retry = retryOf(stage);
  return [
    ...(spilled > 0 ? paragraph(`Its tasks spilled ${words.size(spilled)} to disk.`) : []),
    ...(retry ? paragraph(`${retry.cause}\n${retry.remedy} ${retry.lineage.join(' → ')}.`) : []),
  ].map((line) => paint('yellow', line));
}
