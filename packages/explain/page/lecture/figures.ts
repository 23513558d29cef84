import type { BarsFigure, Figure, Run, TableFigure } from '../../src/model/run.ts';
import { numeral } from '../../src/model/words.ts';
import { bar, type Child, classes, h } from '../dom.ts';
import { funnelTable } from '../numbers.ts';
import { plotOf } from './plot.ts';
import { pickable, type Selection } from './selection.ts';

type Row = TableFigure['rows'][number];

export function figureOf(figure: Figure, { funnels }: Run, selection: Selection): Element {
  switch (figure.kind) {
    case 'table':
      return tableOf(figure, selection);
    case 'plot':
      return h('div', { class: 'plot' }, plotOf(figure, selection));
    case 'bars':
      return barsOf(figure);
    case 'funnel':
      return h('div', { class: 'funnel' }, funnelTable(funnels.find(({ name }) => name === figure.name)!));
  }
}

function cellOf(cell: Row['cells'][number]): Child {
  if (typeof cell === 'string') return h('td', { class: classes(cell.length > 40 && 'long') }, cell);
  const words = cell.map(({ word, marked }) => h(marked ? 'mark' : 'span', {}, word));
  return h('td', {}, h('div', { class: 'words' }, words));
}

function tableOf({ columns, rows }: TableFigure, selection: Selection): HTMLElement {
  const { lit } = selection;
  // A pair lights the rows of its two records, and a record the rows of its pairs.
  const isLit = (about: string[]): boolean =>
    lit.length > 0 &&
    about.length > 0 &&
    (about.every((one) => lit.includes(one)) || lit.every((one) => about.includes(one)));
  const body = rows.map(({ cells, about, tone }) =>
    h(
      'tr',
      { class: classes(tone, about && isLit(about) && 'lit'), ...(about && pickable(about, selection)) },
      cells.map(cellOf),
    ),
  );
  const head = h(
    'tr',
    {},
    columns.map((name) => h('th', { scope: 'col' }, name)),
  );
  return h('table', { class: 'sheet' }, h('thead', {}, head), h('tbody', {}, body));
}

function barsOf({ bars }: BarsFigure): HTMLElement {
  const most = Math.max(...bars.map(({ value }) => value));
  const rows = bars.map(({ label, value }) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, label),
      h('td', { class: 'count' }, numeral(value)),
      h('td', {}, bar(value > 0 ? value / most : 0)),
    ),
  );
  return h('table', { class: 'bars' }, rows);
}
