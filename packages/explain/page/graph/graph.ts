// The run as a graph: phases hold stages, and stages hold operators.
import type { Run, Stage } from '../../src/model/run.ts';
import { numeral } from '../../src/model/words.ts';
import { h, section } from '../dom.ts';
import type { Scene } from '../player/scenes.ts';
import { type Arrow, type Box, layOut } from './layout.ts';
import { type SceneButton, type StageCard, stageCard } from './stage-card.ts';

/** A cache that every round of a loop reads would bury the graph in arrows. */
const MOST_ARROWS_FROM_A_STAGE = 3;

function arrowsBetween(stages: Stage[]): Arrow[] {
  const arrows: Arrow[] = [];
  const drawn = new Map(stages.map(({ id }) => [id, 0]));
  let lastResult: Stage | undefined;
  for (const stage of stages) {
    const reads = stage.reads.filter((read) => (drawn.get(read.stage) ?? Infinity) < MOST_ARROWS_FROM_A_STAGE);
    for (const read of reads) {
      drawn.set(read.stage, drawn.get(read.stage)! + 1);
      arrows.push({ from: `${read.stage}`, to: `${stage.id}`, kind: read.end });
    }
    // The driver starts this action after that one, and may hand it what that one found.
    if (lastResult && reads.every((read) => read.stage < lastResult!.id))
      arrows.push({ from: `${lastResult.id}`, to: `${stage.id}`, kind: 'then' });
    if (stage.end === 'result') lastResult = stage;
  }
  return arrows;
}

export class Graph {
  readonly element: HTMLElement;
  private readonly stages: Stage[];
  private readonly canvas = h('div', { class: 'canvas' });
  private readonly scroller = h('div', { class: 'card scroller' }, this.canvas);
  private readonly cards = new Map<Stage, StageCard>();
  private readonly boxes: Box[] = [];
  private readonly buttons = new Map<Scene, HTMLElement>();

  constructor(
    run: Run,
    private readonly scenes: Scene[],
    private readonly jumpTo: (scene: number) => void,
  ) {
    this.stages = run.entries.filter((entry) => entry.type === 'stage');
    let phase: Box | undefined;
    for (const [index, stage] of this.stages.entries()) {
      if (stage.phase === undefined) phase = undefined;
      else if (stage.phase !== this.stages[index - 1]?.phase) {
        phase = { id: `phase ${index}`, element: h('div', { class: 'phase' }, h('span', {}, stage.phase)) };
        this.canvas.append(phase.element);
      }
      const skips = scenes.find((scene) => scene.stage === stage)?.skips ?? [];
      const card = stageCard(stage, skips, this.buttonsFor(stage));
      this.cards.set(stage, card);
      this.boxes.push({ id: `${stage.id}`, element: card.element, within: phase });
      this.canvas.append(card.element);
    }
    const missing = run.totals.stages - this.stages.length;
    const hint = [
      'The operators of a stage are fused: each task runs them all on one partition. ',
      missing > 0 && `${numeral(missing)} stages from the middle of the run are left out. `,
      h(
        'span',
        { class: 'legend' },
        ['shuffle', 'cache', 'then'].map((kind) =>
          h('span', { class: `stroke ${kind}` }, kind === 'then' ? 'next action' : kind),
        ),
      ),
    ];
    this.element = section('stages', 'Stages', hint, this.scroller);
  }

  arrange(): void {
    for (const card of this.cards.values()) card.arrange();
    layOut(this.canvas, this.boxes, arrowsBetween(this.stages), 'LR');
  }

  pointAt(scene: Scene): void {
    for (const old of this.canvas.querySelectorAll('[aria-current]')) old.removeAttribute('aria-current');
    const card = scene.stage && this.cards.get(scene.stage)?.element;
    if (!card) return;
    (this.buttons.get(scene) ?? card.querySelector('button'))?.setAttribute('aria-current', 'step');
    const [box, view] = [card.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    if (box.left < view.left || box.right > view.right)
      this.scroller.scrollBy(box.left - view.left - (view.width - box.width) / 2, 0);
  }

  private buttonsFor(stage: Stage): SceneButton {
    const own = this.scenes.filter((scene) => scene.stage === stage);
    return (step, ...label) => {
      const scene = own.find((one) => one.step === step) ?? own.at(-1)!;
      const button = h('button', { onclick: () => this.jumpTo(this.scenes.indexOf(scene)) }, label);
      if (!this.buttons.has(scene)) this.buttons.set(scene, button);
      return button;
    };
  }
}
