// The job's slides, one to a screen.
import type { Run } from '../../src/model/run.ts';
import { h, setChildren } from '../dom.ts';
import { directionOf } from '../keys.ts';
import { figureOf } from './figures.ts';
import type { Selection } from './selection.ts';

/** Figures shrink until they fit, but no further than this. Past it they scroll. */
const LEAST_SCALE = 0.6;

const addressOf = (index: number): string => `#slide-${index + 1}`;

/** The slide, from 0, that an address names. */
export function slideAt(hash: string): number | undefined {
  if (hash === '') return 0;
  const [, number] = /^#slide-(\d+)$/.exec(hash) ?? [];
  return number === undefined ? undefined : Number(number) - 1;
}

export class Lecture {
  readonly element = h('article', { class: 'slide', 'aria-label': 'Lecture' });
  /** Leads back to the slide that was shown last. */
  readonly link = h('a', { href: addressOf(0), class: 'to-lecture' }, 'Lecture');
  private readonly heading = h('div', { class: 'slide-head', 'aria-live': 'polite' });
  private readonly figures = h('div', { class: 'figures' });
  private readonly footer = h('footer');
  private index = 0;
  private lit: string[] = [];

  constructor(
    private readonly run: Run,
    private readonly showPhase: (phase: string) => void,
  ) {
    setChildren(this.element, this.heading, this.figures, this.footer);
    addEventListener('resize', () => this.fit());
  }

  show(wanted: number): void {
    const { slides } = this.run;
    const index = (this.index = Math.max(0, Math.min(wanted, slides.length - 1)));
    const { title, caption, phase } = slides[index];
    this.link.href = addressOf(index);
    setChildren(
      this.heading,
      h('p', { class: 'eyebrow' }, phase ?? this.run.title),
      h('h1', {}, title),
      h('p', { class: 'sentence' }, caption.replaceAll(' = ', '\u00a0=\u00a0')),
    );
    const turn = (by: number, label: string, name: string): HTMLElement =>
      h(
        'button',
        { class: name, 'aria-disabled': String(!slides[index + by]), onclick: () => this.goTo(index + by) },
        label,
      );
    const dots = slides.map((slide, at) =>
      h('a', { href: addressOf(at), title: slide.title, 'aria-current': at === index && 'step' }, `${at + 1}`),
    );
    setChildren(
      this.footer,
      h('div', { class: 'dots' }, dots),
      phase !== undefined &&
        h('button', { class: 'control', onclick: () => this.showPhase(phase) }, 'Steps of this phase'),
      turn(-1, '← Back', 'control'),
      turn(1, 'Next →', 'control primary'),
    );
    this.drawFigures();
  }

  onKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') return this.light([]);
    const by = { Home: -this.index, End: this.run.slides.length - 1 - this.index }[event.key] ?? directionOf(event);
    if (by === undefined) return;
    event.preventDefault();
    this.goTo(this.index + by);
  }

  private goTo(index: number): void {
    if (!this.run.slides[index]) return;
    location.hash = addressOf(index);
    // The event for the new address comes later, and a quick second key must count from here.
    this.show(index);
  }

  private light(labels: string[]): void {
    const focusable = (): Element[] => [...this.figures.querySelectorAll('[tabindex]')];
    const focused = focusable().indexOf(document.activeElement!);
    this.lit = JSON.stringify(labels) === JSON.stringify(this.lit) ? [] : labels;
    this.drawFigures();
    (focusable()[focused] as HTMLElement | undefined)?.focus({ preventScroll: true });
  }

  private drawFigures(): void {
    const selection: Selection = { lit: this.lit, light: (labels) => this.light(labels) };
    setChildren(
      this.figures,
      this.run.slides[this.index].figures.map((figure) => figureOf(figure, this.run, selection)),
    );
    this.fit();
  }

  private fit(): void {
    const { figures } = this;
    for (let scale = 1.4; scale >= LEAST_SCALE; scale -= 0.05) {
      figures.style.fontSize = `${scale}em`;
      if (figures.scrollHeight <= figures.clientHeight && figures.scrollWidth <= figures.clientWidth) break;
    }
  }
}
