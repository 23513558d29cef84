import type { Load, Shuffle, Stage } from '../src/model/run.ts';
import * as words from '../src/model/words.ts';
import { bar, h, hue, section } from './dom.ts';
import { sourceLink } from './source.ts';

const sum = (loads: Load[]): Load => ({
  records: loads.reduce((total, { records }) => total + records, 0),
  bytes: loads.reduce((total, { bytes }) => total + bytes, 0),
});

function trafficTable({ traffic: { senders, receivers, cells } }: Shuffle): HTMLElement {
  const most = Math.max(1, ...cells.flat().map(({ records }) => records));
  const cell = ({ records, bytes }: Load, heat = 0): HTMLElement =>
    h(
      'td',
      { style: `--heat: ${heat}` },
      records === 0 && bytes > 0 ? '–' : words.numeral(records),
      h('small', {}, words.size(bytes)),
    );
  const row = (name: string, tds: HTMLElement[]): HTMLElement => h('tr', {}, h('th', { scope: 'row' }, name), tds);
  return h(
    'table',
    { class: 'traffic' },
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        h('td'),
        receivers.map((name) => h('th', { scope: 'col' }, `to ${name}`)),
      ),
    ),
    h(
      'tbody',
      {},
      senders.map((name, from) =>
        row(
          `from ${name}`,
          cells[from].map((load) => cell(load, load.records / most)),
        ),
      ),
    ),
    h(
      'tfoot',
      {},
      row(
        'in all',
        receivers.map((_, to) => cell(sum(cells.map((loads) => loads[to])))),
      ),
    ),
  );
}

function heavyKeys(shuffle: Shuffle): HTMLElement {
  const rows = shuffle.heavyKeys.map((heavy) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, h('code', {}, heavy.key)),
      h('td', { class: 'count' }, words.keyWeight(heavy)),
      h(
        'td',
        {},
        bar(heavy.count / shuffle.heavyKeys[0].count, heavy.partition === undefined ? '' : hue(heavy.partition)),
      ),
      heavy.partition !== undefined && h('td', { class: 'muted' }, `to ${heavy.partition}`),
    ),
  );
  return h('table', { class: 'keys' }, h('caption', {}, words.heavyKeysTitle(shuffle)), rows);
}

function shuffleCard(stage: Stage, shuffle: Shuffle): HTMLElement {
  const skew = words.skewOf(stage, shuffle);
  const title = h('h3', {}, `${words.shuffleName(stage)}, after stage ${stage.id}`);
  return h(
    'details',
    { class: 'card shuffle', open: true },
    h('summary', {}, title, skew && h('span', { class: 'badge warn' }, 'skewed')),
    h('p', {}, words.whatMoves(stage, shuffle), ' ', stage.endPlace && sourceLink(stage.endPlace)),
    skew && h('p', { class: 'warning' }, skew),
    h('div', { class: 'tables' }, trafficTable(shuffle), shuffle.heavyKeys.length > 0 && heavyKeys(shuffle)),
  );
}

export function shufflesSection(stages: Stage[]): HTMLElement | undefined {
  const cards = stages.flatMap((stage) => (stage.shuffle ? [shuffleCard(stage, stage.shuffle)] : []));
  const hint = 'How many records each partition sent to each, and the keys that weigh most.';
  return cards.length > 0 ? section('shuffles', 'Shuffles', hint, h('div', { class: 'cards' }, cards)) : undefined;
}
