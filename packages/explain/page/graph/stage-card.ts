// One stage in the graph: its fused operators, and how it ends.
import type { Skip, Stage, Step } from '../../src/model/run.ts';
import { isPlumbing } from '../../src/model/steps.ts';
import * as words from '../../src/model/words.ts';
import { classes, h } from '../dom.ts';
import { sourceLink } from '../source.ts';
import { type Box, layOut } from './layout.ts';

/** Makes the button that leads to the player's scene of a step or, with none, to that of the stage's end. */
export type SceneButton = (step: Step | undefined, ...label: (Node | string)[]) => HTMLElement;

export interface StageCard {
  element: HTMLElement;
  arrange(): void;
}

function operatorBox(step: Step, button: SceneButton): Box {
  const { name, part, label, place, kind, made, taken, error } = step;
  const remark = kind === 'combiner' ? 'combiner' : part;
  const element = h(
    'div',
    { class: classes('operator', error !== undefined && 'failed') },
    button(
      step,
      h('b', {}, name),
      remark ? h('i', {}, ` ${remark}`) : '',
      label ? h('i', { class: 'label' }, label) : '',
    ),
    place ? sourceLink(place) : h('span'),
    h('span', { class: 'amount' }, error !== undefined ? 'failed' : words.amountOf(kind === 'save' ? taken : made)),
  );
  return { id: `operator ${step.operator}`, element };
}

function endOf({ end, endedBy, written, error, steps }: Stage): string {
  if (error !== undefined) return 'did not finish';
  if (end === 'result') return steps.at(-1)?.kind === 'save' ? 'to files' : `result of ${endedBy}`;
  return `${end} · ${words.size(written.bytes)}`;
}

/** `distant` are the stages of other phases that it reads, from which there may be no arrow. */
export function stageCard(stage: Stage, skips: Skip[], distant: Stage['reads'], button: SceneButton): StageCard {
  const fresh = distant.filter((read) => !skips.some((skip) => skip.stage === read.stage));
  const isFolded = stage.repeats !== undefined || isPlumbing(stage);
  const { label, name } = stage.steps.at(-1) ?? {};
  // The reading end of a bare shuffle says nothing that the arrow does not.
  const steps = stage.steps.filter((step) => step === stage.steps.at(-1) || step.name !== 'shuffle');
  const boxes = isFolded ? [] : steps.map((step) => operatorBox(step, button));
  const canvas = h(
    'div',
    { class: 'canvas' },
    boxes.map(({ element }) => element),
  );
  const element = h(
    'div',
    { class: classes('stage', stage.error !== undefined && 'failed') },
    h('h3', {}, `Stage ${stage.id}`, h('span', { class: 'muted' }, words.counted(stage.tasks, 'task'))),
    skips.map((skip) =>
      h(
        'p',
        { class: 'skip', title: words.whySkipped(skip) },
        `stage ${skip.stage ?? ''} skipped: ${skip.because === 'cache' ? 'cached' : 'already shuffled'}`,
      ),
    ),
    fresh.map(({ stage, end }) => h('p', { class: `read ${end}` }, `reads the ${end} of stage ${stage}`)),
    isFolded &&
      h(
        'div',
        { class: 'folded' },
        button(stage.steps[0], stage.repeats === undefined ? (label ?? name ?? '') : `like stage ${stage.repeats}`),
      ),
    boxes.length > 0 && canvas,
    h('div', { class: `end ${stage.end}` }, button(undefined, endOf(stage))),
  );
  const arrange = (): void => {
    if (boxes.length === 0) return;
    const widest = Math.max(...boxes.map(({ element }) => element.getBoundingClientRect().width));
    const fontSize = parseFloat(getComputedStyle(document.documentElement).fontSize);
    for (const { element } of boxes) element.style.minWidth = `${widest / fontSize}rem`;
    const here = new Set(steps.map(({ operator }) => operator));
    const arrows = steps.flatMap(({ operator, parents }) =>
      parents
        .filter((parent) => here.has(parent))
        .map((parent) => ({ from: `operator ${parent}`, to: `operator ${operator}`, kind: 'narrow' })),
    );
    layOut(canvas, boxes, arrows, 'TB');
  };
  return { element, arrange };
}
