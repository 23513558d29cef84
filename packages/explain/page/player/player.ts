// Steps through the scenes, by buttons or arrow keys.
import type { Run } from '../../src/model/run.ts';
import { whySkipped } from '../../src/model/words.ts';
import { type Child, h, section, setChildren } from '../dom.ts';
import { directionOf } from '../keys.ts';
import { snippet, sourceLink } from '../source.ts';
import { Board, type Selection } from './board.ts';
import { countChips, toFit } from './choose.ts';
import { Lineage } from './lineage.ts';
import type { Scene } from './scenes.ts';
import { trailOf } from './trail.ts';

const SCENE_MS = 2600;

export class Player {
  readonly element: HTMLElement;
  private readonly lineage: Lineage;
  private readonly board = new Board((id) => this.pick(id));
  private readonly heading = h('div', { class: 'scene-head', 'aria-live': 'polite' });
  private readonly above = h('div', { class: 'notes' });
  private readonly below = h('div');
  private readonly aside = h('aside');
  private readonly position = h('span', { class: 'position muted' });
  private readonly back = h('button', { class: 'control', onclick: () => this.step(-1) }, '← Back');
  private readonly next = h('button', { class: 'control primary', onclick: () => this.step(1) }, 'Next →');
  private readonly play = h('button', { class: 'control play', onclick: () => this.setPlaying(!this.timer) }, 'Play');
  private readonly slider = h('input', {
    type: 'range',
    min: 0,
    'aria-label': 'Step',
    oninput: () => this.step(this.slider.valueAsNumber - this.index),
  });
  private index = 0;
  private selection: Selection = { lit: new Set() };
  private showsAll = false;
  private timer?: number;
  private onScene?: (scene: Scene) => void;

  constructor(
    private readonly run: Run,
    private readonly scenes: Scene[],
  ) {
    this.lineage = new Lineage(run);
    this.slider.max = String(scenes.length - 1);
    const controls = h('div', { class: 'controls' }, this.position, this.slider, this.back, this.next, this.play);
    const stage = h('div', { class: 'scene' }, h('div', {}, this.above, this.board.element, this.below), this.aside);
    const card = h('div', { class: 'card player' }, h('div', { class: 'player-top' }, this.heading, controls), stage);
    this.element = section('records', 'Records', 'The real records, step by step. Use the ← and → keys.', card);
  }

  /** A failed run opens where it failed, and one with a retry at that. */
  start(onScene: (scene: Scene) => void): void {
    this.onScene = onScene;
    const failed = this.scenes.findIndex(({ step }) => step?.error !== undefined);
    const retried = this.scenes.findIndex(({ retry }) => retry);
    this.goTo(this.run.error === undefined ? Math.max(0, retried) : failed >= 0 ? failed : this.scenes.length - 1);
  }

  jumpTo(index: number): void {
    this.step(index - this.index);
    this.element.scrollIntoView();
  }

  stop(): void {
    this.setPlaying(false);
  }

  onKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') return this.pick(undefined);
    const by = directionOf(event);
    if (by === undefined || (event.key === ' ' && event.target instanceof HTMLButtonElement)) return;
    const { top, bottom } = this.element.getBoundingClientRect();
    const [isBelow, isAbove] = [top > innerHeight * 0.6, bottom < innerHeight * 0.4];
    // Past the player, and at its ends, a clicker's keys scroll the page as they usually do.
    if (!event.key.startsWith('Arrow') && (isAbove || !this.scenes[this.index + by])) return;
    event.preventDefault();
    this.step(by);
    if (isBelow || isAbove) this.element.scrollIntoView();
  }

  private step(by: number): void {
    this.setPlaying(false);
    if (this.scenes[this.index + by]) this.goTo(this.index + by);
  }

  private setPlaying(playing: boolean): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.play.textContent = playing ? 'Pause' : 'Play';
    if (!playing) return;
    const advance = (): void => {
      this.goTo((this.index + 1) % this.scenes.length);
      if (this.index === this.scenes.length - 1) this.setPlaying(false);
    };
    this.timer = window.setInterval(advance, SCENE_MS);
    advance();
  }

  private pick(id: string | undefined): void {
    const isOff = id === undefined || id === this.selection.id;
    this.selection = isOff ? { lit: new Set() } : { id, lit: this.lineage.around(id) };
    this.drawRecords();
  }

  goTo(index: number): void {
    const scene = this.scenes[index];
    const { stage, phase, title, summary, notes, skips, error, retry } = scene;
    Object.assign(this, { index, showsAll: false });
    this.slider.value = String(index);
    this.position.textContent = `${index + 1} of ${this.scenes.length}`;
    this.back.setAttribute('aria-disabled', String(index === 0));
    this.next.setAttribute('aria-disabled', String(index === this.scenes.length - 1));
    const where = [phase, stage && `Stage ${stage.id}`].filter(Boolean).join(' · ');
    setChildren(
      this.heading,
      h('p', { class: 'eyebrow' }, where),
      h('h3', {}, title, ' ', h('span', { class: 'muted' }, summary)),
    );
    const sentences = [...skips.map(whySkipped), ...notes].map((note) => h('p', {}, note));
    const lineage = retry?.lineage.map((step) => h('li', {}, step));
    setChildren(
      this.above,
      retry && h('div', { class: 'warning retry' }, `${retry.cause} ${retry.remedy}`, h('ol', {}, lineage)),
      sentences,
      error !== undefined && h('pre', { class: 'error' }, error),
    );
    this.drawRecords();
    this.board.animate();
    this.onScene?.(scene);
  }

  private drawRecords(): void {
    const { rows, place, exhibit } = this.scenes[this.index];
    const fitting = toFit(rows, this.selection.lit);
    this.board.show(this.showsAll ? rows : fitting, this.selection);
    setChildren(
      this.below,
      exhibit &&
        h(
          'ol',
          { class: 'exhibit' },
          exhibit.rows.map((row) => h('li', {}, row)),
          exhibit.more && h('li', {}, '… and more'),
        ),
      countChips(fitting) < countChips(rows) && this.expander(),
    );
    const trail = trailOf(this.scenes, this.index, this.selection, (index) => {
      this.step(index - this.index);
      this.aside.querySelector<HTMLElement>('.current button')?.focus({ preventScroll: true });
    });
    setChildren(this.aside, place && h('div', {}, sourceLink(place), snippet(this.run, place)), h('div', {}, trail));
  }

  private expander(): Child {
    const toggle = (): void => {
      this.showsAll = !this.showsAll;
      this.drawRecords();
      this.below.querySelector('button')?.focus({ preventScroll: true });
    };
    return h(
      'button',
      { class: 'control expander', onclick: toggle },
      this.showsAll ? 'Show fewer' : 'Show all the traced records',
    );
  }
}
