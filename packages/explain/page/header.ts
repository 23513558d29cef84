import type { Run } from '../src/model/run.ts';
import { numeral, size } from '../src/model/words.ts';
import { duration, h, svg } from './dom.ts';

const FLAME = 'M13 1c1 5-7 8-7 15a7 7 0 0 0 14 0c0-3-1-5-3-7 0 2-1 3-2 3 1-4 1-8-2-11z';

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

export function navigation(sections: HTMLElement[], toLecture?: HTMLElement): HTMLElement {
  return h(
    'nav',
    {},
    h(
      'span',
      { class: 'brand' },
      svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: FLAME })),
      'Kindling',
    ),
    toLecture && [toLecture, h('a', { href: '#steps', class: 'to-steps' }, 'All the steps')],
    sections.map((section) =>
      h('a', { href: `#${section.id}`, class: 'to-section' }, section.getAttribute('aria-label')!),
    ),
    h('button', { class: 'control', onclick: switchTheme }, 'Light / dark'),
  );
}

function tracingOf({ follow, complete, totals }: Run): string | undefined {
  if (totals.stages === 0) return 'No stage ran';
  if (follow !== undefined) return `Following “${follow}”`;
  return complete ? 'Every record is traced' : 'A sample is traced; counts are of all records';
}

export function header(run: Run): HTMLElement {
  const { title, error, totals, milliseconds, notices } = run;
  const [job, ...args] = title.split(' ');
  const fact = (value: string, name: string): HTMLElement => h('div', {}, h('dt', {}, name), h('dd', {}, value));
  const tally = (count: number, one: string, many = `${one}s`): HTMLElement =>
    fact(numeral(count), count === 1 ? one : many);
  return h(
    'header',
    {},
    h(
      'div',
      { class: 'title' },
      h('h1', {}, job, ' ', h('span', { class: 'muted' }, args.join(' '))),
      h(
        'span',
        { class: `badge ${error === undefined ? 'good' : 'bad'}` },
        error === undefined ? 'Finished' : 'Failed',
      ),
      h('span', { class: 'badge', id: 'tracing' }, tracingOf(run)),
    ),
    h(
      'dl',
      { class: 'facts' },
      fact(duration(milliseconds), 'in all'),
      tally(totals.stages, 'stage'),
      tally(totals.tasks, 'task'),
      fact(size(totals.shuffledBytes), 'shuffled'),
      totals.spills > 0 && tally(totals.spills, 'spill'),
      totals.retries > 0 && tally(totals.retries, 'retry', 'retries'),
    ),
    error !== undefined && h('pre', { class: 'error', role: 'alert' }, error),
    notices.length > 0 &&
      h(
        'ul',
        { class: 'notices' },
        notices.map((notice) => h('li', {}, notice)),
      ),
  );
}
