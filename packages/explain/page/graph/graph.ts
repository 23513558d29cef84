// The run as a graph: phases hold stages, and stages hold operators.
import type { Run, Stage } from '../../src/model/run.ts';
import { numeral } from '../../src/model/words.ts';
import { classes, h, section, setChildren } from '../dom.ts';
import type { Scene } from '../player/scenes.ts';
import type { Rounds } from '../rounds.ts';
import { arrowsBetween } from './arrows.ts';
import { type Box, layOut } from './layout.ts';
import { type SceneButton, type StageCard, stageCard } from './stage-card.ts';

/** Any smaller, and it is better to scroll. */
const LEAST_ZOOM = 0.75;
const STROKES = { shuffle: 'shuffle', cache: 'cache', then: 'next action' };

/** Stages that follow each other in one loop, or else in one phase, or in neither. */
function inGroups(stages: Stage[], rounds: Rounds): Stage[][] {
  const groupOf = ({ id, phase }: Stage): unknown => rounds.loopOf(id) ?? phase;
  const groups: Stage[][] = [];
  for (const stage of stages) {
    if (groups.length > 0 && groupOf(groups.at(-1)![0]) === groupOf(stage)) groups.at(-1)!.push(stage);
    else groups.push([stage]);
  }
  return groups;
}

function groupBox(stages: Stage[], rounds: Rounds): HTMLElement {
  const loop = rounds.loopOf(stages[0].id);
  const phases = [...new Set(stages.flatMap(({ phase }) => phase ?? []))].join(', ');
  return h(
    'div',
    { class: classes('phase', loop && 'loop') },
    h('span', {}, phases || '\u00a0', loop && rounds.chooser(loop)),
  );
}

export class Graph {
  readonly element: HTMLElement;
  private readonly phases: Stage[][];
  private readonly scroller = h('div', { class: 'card scroller' });
  private readonly cards = new Map<Stage, StageCard>();
  private readonly buttons = new Map<Scene, HTMLElement>();

  constructor(
    run: Run,
    stages: Stage[],
    private readonly rounds: Rounds,
    private readonly scenes: Scene[],
    private readonly jumpTo: (scene: number) => void,
  ) {
    this.phases = inGroups(stages, rounds);
    for (const phase of this.phases) {
      for (const stage of phase) {
        const skips = scenes.find((scene) => scene.stage === stage)?.skips ?? [];
        const distant = stage.reads.filter((read) => !read.stages.every((from) => phase.some(({ id }) => id === from)));
        const isRepeat = stage.repeats !== undefined && rounds.isDrawn(stage.repeats) && !rounds.loopOf(stage.id);
        this.cards.set(stage, stageCard(stage, { skips, distant, isRepeat }, this.buttonsFor(stage)));
      }
    }
    const missing = run.totals.stages - run.entries.filter(({ type }) => type === 'stage').length;
    const legend = Object.entries(STROKES).map(([kind, name]) => h('span', { class: `stroke ${kind}` }, name));
    const hint = [
      'The operators of a stage are fused: each task runs them all on one partition. ',
      missing > 0 && `${numeral(missing)} stages from the middle of the run are left out. `,
      h('span', { class: 'legend' }, legend),
    ];
    this.element = section('stages', 'Stages', hint, this.scroller);
  }

  /** As one graph if that fits the page and has no loop, and otherwise as one for each phase or loop. */
  arrange(): void {
    const canvas = h(
      'div',
      { class: 'canvas' },
      [...this.cards.values()].map(({ element }) => element),
    );
    setChildren(this.scroller, canvas);
    for (const card of this.cards.values()) card.arrange();
    const boxes = this.phases.flatMap((stages, index) => {
      if (stages[0].phase === undefined) return this.boxesOf(stages);
      const phase = { id: `phase ${index}`, element: groupBox(stages, this.rounds) };
      canvas.prepend(phase.element);
      return this.boxesOf(stages, phase);
    });
    layOut(canvas, boxes, arrowsBetween(this.phases.flat()), 'LR');
    const isTooWide = this.phases.length > 1 && this.scroller.scrollWidth > this.scroller.clientWidth;
    if (isTooWide || this.phases.some(([{ id }]) => this.rounds.loopOf(id))) this.arrangeAsTiles();
    const fit = this.scroller.clientWidth / this.scroller.scrollWidth;
    if (fit < 1) (this.scroller.firstElementChild as HTMLElement).style.zoom = String(Math.max(LEAST_ZOOM, 0.97 * fit));
  }

  pointAt(scene: Scene): void {
    const { scroller } = this;
    scroller.querySelector('[aria-current]')?.removeAttribute('aria-current');
    const card = scene.stage && this.cards.get(scene.stage)?.element;
    if (!card) return;
    (this.buttons.get(scene) ?? card.querySelector('button'))?.setAttribute('aria-current', 'step');
    const [box, view] = [card.getBoundingClientRect(), scroller.getBoundingClientRect()];
    if (box.left < view.left || box.right > view.right)
      scroller.scrollLeft += box.left - view.left - (view.width - box.width) / 2;
    if (box.top < view.top || box.bottom > view.bottom)
      scroller.scrollTop += box.top - view.top - (view.height - box.height) / 2;
  }

  private arrangeAsTiles(): void {
    const tiles = h('div', { class: 'tiles' });
    setChildren(this.scroller, tiles);
    for (const stages of this.phases) {
      const boxes = this.boxesOf(stages);
      const canvas = h(
        'div',
        { class: 'canvas' },
        boxes.map(({ element }) => element),
      );
      tiles.appendChild(groupBox(stages, this.rounds)).append(canvas);
      layOut(canvas, boxes, arrowsBetween(stages), 'LR');
    }
  }

  private boxesOf(stages: Stage[], within?: Box): Box[] {
    return stages.map((stage) => ({ id: `${stage.id}`, element: this.cards.get(stage)!.element, within }));
  }

  private buttonsFor(stage: Stage): SceneButton {
    const own = this.scenes.filter((scene) => scene.stage === stage);
    return (step, ...label) => {
      const exact = own.find((one) => one.step === step);
      const scene = exact ?? (step ? own[0] : own.at(-1)!);
      const button = h('button', { onclick: () => this.jumpTo(this.scenes.indexOf(scene)) }, label);
      if (exact) this.buttons.set(scene, button);
      return button;
    };
  }
}
