import type { Attempt, Stage } from '../src/model/run.ts';
import { counted, size } from '../src/model/words.ts';
import { classes, duration, h, hue, section } from './dom.ts';

type Task = Attempt & { stage: number };

const MARKS = { spill: '▼', retry: '↻', failed: '✕' };
const MOST_IN_LEGEND = 12;

function describe({
  stage,
  partition,
  attempt,
  start,
  end,
  outcome,
  error,
  records,
  spills,
  spilledBytes,
}: Task): string {
  const facts = [
    duration(end - start),
    attempt > 1 && `attempt ${attempt}`,
    outcome === 'done' ? `${counted(records, 'record')} handed on` : outcome,
    spills > 0 && `${counted(spills, 'spill')} of ${size(spilledBytes)}`,
  ];
  return `Stage ${stage}, partition ${partition}: ${facts.filter(Boolean).join(', ')}. ${error ?? ''}`.trim();
}

/** A row for each worker, and more where one ran several tasks at once. */
function rowsOf(tasks: Task[]): Task[][] {
  const rows: Task[][] = [];
  for (const task of [...tasks].sort((a, b) => a.start - b.start)) {
    const row = rows.find((one) => one[0].worker === task.worker && one.at(-1)!.end <= task.start);
    if (row) row.push(task);
    else rows.push([task]);
  }
  return rows.sort(([a], [b]) => a.worker.localeCompare(b.worker, 'en', { numeric: true }));
}

/** Round times, about six of them. */
function ticksBetween(first: number, last: number): number[] {
  const power = 10 ** Math.floor(Math.log10((last - first) / 8));
  const step = [1, 2, 5, 10].map((times) => times * power).find((one) => (last - first) / one <= 8)!;
  const ticks = [];
  for (let tick = Math.ceil(first / step) * step; tick < last - step / 3; tick += step) ticks.push(tick);
  return ticks;
}

export function timelineSection(stages: Stage[], showStage: (id: number) => void): HTMLElement | undefined {
  const tasks = stages.flatMap(({ id, attempts }) => attempts.map((attempt): Task => ({ ...attempt, stage: id })));
  if (tasks.length === 0) return undefined;
  const first = tasks.reduce((time, { start }) => Math.min(time, start), Infinity);
  const last = tasks.reduce((time, { end }) => Math.max(time, end), first + 1);
  const share = (span: number): string => `${(100 * span) / (last - first)}%`;
  const detail = h('p', { class: 'detail muted' }, 'Point at a task for its numbers.');

  const barOf = (task: Task): HTMLElement => {
    const text = describe(task);
    const tell = (): void => void (detail.textContent = text);
    const marks = [
      task.outcome === 'failed' && MARKS.failed,
      task.attempt > 1 && MARKS.retry,
      task.spills > 0 && MARKS.spill,
    ];
    const style = `left: ${share(task.start - first)}; width: ${share(task.end - task.start)}`;
    const events = { onmouseenter: tell, onfocus: tell, onclick: () => showStage(task.stage) };
    const label = [marks.filter(Boolean).join(''), h('span', {}, `${task.stage}.${task.partition}`)];
    return h(
      'button',
      { class: classes('task', hue(task.stage), task.outcome), style, 'aria-label': text, ...events },
      label,
    );
  };
  const rows = rowsOf(tasks).map((row) => [
    h('span', { class: 'worker' }, row[0].worker),
    h('div', { class: 'track' }, row.map(barOf)),
  ]);
  const ticks = ticksBetween(first, last).map((tick) =>
    h('span', { style: `left: ${share(tick - first)}` }, duration(tick)),
  );
  const legend = h(
    'p',
    { class: 'legend' },
    stages.length <= MOST_IN_LEGEND && stages.map(({ id }) => h('span', { class: `swatch ${hue(id)}` }, `stage ${id}`)),
    h('span', {}, `${MARKS.spill} spilled`),
    h('span', {}, `${MARKS.retry} retry`),
    h('span', {}, `${MARKS.failed} failed`),
  );
  const isThinned = stages.some(({ tasks, attempts, error }) => error === undefined && attempts.length < tasks);
  const hint = `Each bar is a task, named stage.partition.${isThinned ? ' Only the longest and the failed ones are drawn.' : ''}`;
  const chart = h('div', { class: 'timeline' }, rows, h('span'), h('div', { class: 'axis' }, ticks));
  return section('timeline', 'Timeline', hint, h('div', { class: 'card' }, chart, legend, detail));
}
