// Lists, step by step, what the chosen record came from and what became of it.
import { type Child, classes, h, hue } from '../dom.ts';
import type { Selection } from './board.ts';
import type { Scene } from './scenes.ts';

const MOST_AT_A_STOP = 4;

export function trailOf(
  scenes: Scene[],
  current: number,
  { id, lit }: Selection,
  goTo: (scene: number) => void,
): Child {
  if (id === undefined)
    return h('p', { class: 'muted' }, 'Click a record to light up where it came from and where it went.');
  const stops = scenes.map(({ title, rows, isShuffle }, index) => {
    const chips = rows.flatMap(({ after }) => after?.chips ?? []).filter((chip) => lit.has(chip.id));
    const isDropped =
      chips.length === 0 && rows.some(({ before }) => before?.chips.some((chip) => chip.dropped && lit.has(chip.id)));
    if (chips.length === 0 && !isDropped) return undefined;
    const targets = [...new Set(chips.map(({ colour }) => colour))].sort((a, b) => a - b);
    const shown = isShuffle ? targets.map((colour) => ({ colour, text: `to partition ${colour}` })) : chips;
    return h(
      'li',
      { class: classes(index === current && 'current') },
      h('button', { onclick: () => goTo(index) }, title),
      shown.slice(0, MOST_AT_A_STOP).map(({ colour, text }) => h('code', { class: hue(colour) }, text)),
      shown.length > MOST_AT_A_STOP && h('span', { class: 'muted' }, `and ${shown.length - MOST_AT_A_STOP} more`),
      isDropped && h('span', { class: 'muted' }, 'dropped here'),
      chips.some(({ loose }) => loose) && h('span', { class: 'muted' }, 'made of the partition as a whole'),
    );
  });
  return [h('h3', {}, 'Its trail'), h('ol', { class: 'trail' }, stops)];
}
