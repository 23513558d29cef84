// One scene's records: a band for each partition, inputs on the left and outputs on the right, joined by wires.
import { numeral } from '../../src/model/words.ts';
import { classes, h, hue, setChildren, svg } from '../dom.ts';
import type { Chip, Row, Side } from './scenes.ts';

export interface Selection {
  id?: string;
  lit: Set<string>;
}

type Hand = 'before' | 'after';
type Point = [x: number, y: number];

const FLIGHT_MS = 700;
const STAGGER_MS = 400;

function wire([x1, y1]: Point, [x2, y2]: Point, name: string): SVGElement {
  const middle = (x1 + x2) / 2;
  return svg('path', { class: name, d: `M${x1} ${y1}C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}` });
}

export class Board {
  readonly element = h('div', { class: 'board' });
  private readonly wires = svg('svg', { class: 'wires', 'aria-hidden': 'true' });
  private readonly buttons = { before: new Map<string, HTMLElement>(), after: new Map<string, HTMLElement>() };
  private rows: Row[] = [];
  private selection: Selection = { lit: new Set() };

  constructor(private readonly onPick: (id: string) => void) {
    new ResizeObserver(() => this.drawWires()).observe(this.element);
  }

  show(rows: Row[], selection: Selection): void {
    const focused = this.focusedChip();
    Object.assign(this, { rows, selection });
    this.buttons.before.clear();
    this.buttons.after.clear();
    const hands = (['before', 'after'] as const).filter((hand) => rows.some((row) => row[hand]));
    const bands = rows.map((row) =>
      h(
        'div',
        { class: `band ${hue(row.partition)}`, role: 'group', 'aria-label': `partition ${row.partition}` },
        hands.map((hand) => this.sideOf(row, hand, row[hand])),
      ),
    );
    this.element.className = classes(
      'board',
      hands.length === 1 && 'one-sided',
      selection.id !== undefined && 'has-selection',
    );
    setChildren(this.element, bands, this.wires);
    this.drawWires();
    if (focused) {
      const [hand, id] = focused;
      const { before, after } = this.buttons;
      (this.buttons[hand].get(id) ?? before.get(id) ?? [...after.values(), ...before.values()][0])?.focus({
        preventScroll: true,
      });
    }
  }

  /** Each output flies in from the input that it came from. */
  animate(): void {
    if (matchMedia('(prefers-reduced-motion: reduce)').matches) return;
    const chips = this.rows.flatMap(({ after }) => after?.chips ?? []);
    for (const [index, { id, from }] of chips.entries()) {
      const button = this.buttons.after.get(id)!;
      const origin = from.map((parent) => this.buttons.before.get(parent)).find(Boolean) ?? button;
      const start = `translate(${origin.offsetLeft - button.offsetLeft}px, ${origin.offsetTop - button.offsetTop}px)`;
      const timing = {
        duration: FLIGHT_MS,
        delay: (STAGGER_MS * index) / chips.length,
        easing: 'ease-in-out',
        fill: 'backwards',
      } as const;
      button.animate([{ transform: start, opacity: 0 }, { opacity: 1, offset: 0.2 }, { transform: 'none' }], timing);
    }
  }

  private focusedChip(): [Hand, string] | undefined {
    for (const hand of ['before', 'after'] as const) {
      for (const [id, button] of this.buttons[hand]) if (button === document.activeElement) return [hand, id];
    }
    return undefined;
  }

  private sideOf({ partition }: Row, hand: Hand, side?: Side): HTMLElement {
    if (!side) return h('div', { class: `side ${hand}` });
    const { caption, chips, total = 0, hidden } = side;
    return h(
      'div',
      { class: `side ${hand}` },
      h('p', { class: 'caption' }, h('b', {}, `Partition ${partition}`), ` ${caption}`),
      chips.map((chip) => this.chipOf(chip, hand)),
      hidden && h('p', { class: 'more' }, 'The job does not show these.'),
      total > chips.length &&
        h(
          'p',
          { class: 'more' },
          chips.length > 0 ? `and ${numeral(total - chips.length)} more` : 'none of them is traced',
        ),
    );
  }

  private chipOf({ id, text, colour, dropped, threw }: Chip, hand: Hand): HTMLElement {
    const name = classes(
      'chip',
      hue(colour),
      this.selection.lit.has(id) && 'lit',
      dropped && 'dropped',
      threw && 'threw',
    );
    const attributes = {
      class: name,
      title: dropped ? `${text} goes no further` : text,
      'aria-pressed': String(id === this.selection.id),
    };
    const button = h(
      'button',
      { ...attributes, onclick: () => this.onPick(id) },
      h('span', {}, text),
      threw && h('b', {}, '✕ the function threw on this record'),
    );
    this.buttons[hand].set(id, button);
    return button;
  }

  /** From offsets and not from rectangles, which a flight would shift. */
  private portOf(hand: Hand, id: string): Point | undefined {
    const button = this.buttons[hand].get(id);
    return (
      button && [
        button.offsetLeft + (hand === 'before' ? button.offsetWidth : 0),
        button.offsetTop + button.offsetHeight / 2,
      ]
    );
  }

  private drawWires(): void {
    const { lit } = this.selection;
    const wires = this.rows.map((row) => [
      this.looseWires(row),
      row.after?.chips.flatMap(({ id, from, colour }) =>
        from.map((parent) => {
          const start = this.portOf('before', parent);
          return (
            start &&
            wire(start, this.portOf('after', id)!, classes(hue(colour), lit.has(id) && lit.has(parent) && 'lit'))
          );
        }),
      ),
    ]);
    setChildren(this.wires, wires);
  }

  /** What was made of the partition as a whole hangs on one knot with all its inputs. */
  private looseWires({ partition, before, after }: Row): SVGElement[] {
    const ends = (after?.chips ?? []).filter(({ loose }) => loose).map(({ id }) => this.portOf('after', id)!);
    const starts = (before?.chips ?? []).map(({ id }) => this.portOf('before', id)!);
    const hasKnownLinks = after?.chips.some(({ from }) => from.length > 0);
    if (ends.length === 0 || starts.length === 0 || hasKnownLinks) return [];
    const knot: Point = [
      (starts[0][0] + ends[0][0]) / 2,
      (starts[0][1] + starts.at(-1)![1] + ends[0][1] + ends.at(-1)![1]) / 4,
    ];
    const name = `loose ${hue(partition)}`;
    return [
      ...starts.map((start) => wire(start, knot, name)),
      ...ends.map((end) => wire(knot, end, name)),
      svg('circle', { class: hue(partition), cx: knot[0], cy: knot[1], r: 6 }),
    ];
  }
}
