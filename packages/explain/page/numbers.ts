// What the job itself counted.
import type { Funnel, Run } from '../src/model/run.ts';
import { funnelScale, keptShare, numeral } from '../src/model/words.ts';
import { type Child, h, section } from './dom.ts';

export function funnelTable(funnel: Funnel): Child {
  const { logarithmic, lengthOf } = funnelScale(funnel);
  const rows = funnel.steps.map(({ name, count }, index) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, name),
      h('td', { class: 'count' }, numeral(count)),
      h('td', { class: 'funnel-bar' }, h('span', { style: `width: ${100 * lengthOf(count)}%` })),
      h('td', { class: 'muted' }, keptShare(funnel, index) && `${keptShare(funnel, index)} kept`),
    ),
  );
  const scale = logarithmic && h('p', { class: 'muted' }, 'The bars are to a logarithmic scale.');
  return [h('table', {}, rows), scale];
}

const funnelCard = (funnel: Funnel): HTMLElement =>
  h('div', { class: 'card funnel' }, h('h3', {}, `Funnel: ${funnel.name}`), funnelTable(funnel));

export function numbersSection({ funnels, counters }: Run): HTMLElement | undefined {
  if (funnels.length + counters.length === 0) return undefined;
  const facts = counters.map(({ name, value }) => h('div', {}, h('dt', {}, name), h('dd', {}, value)));
  const cards = [funnels.map(funnelCard), facts.length > 0 && h('dl', { class: 'card facts' }, facts)];
  return section('counters', 'Counters', 'What the job counted as it ran.', h('div', { class: 'stack' }, cards));
}
