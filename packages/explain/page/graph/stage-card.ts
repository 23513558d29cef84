// One stage in the graph: its fused operators, and how it ends.
import type { Read, Skip, Stage, Step } from '../../src/model/run.ts';
import { retryOf } from '../../src/model/retries.ts';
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
  const { name, part, label, place, kind, error } = step;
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
    h('span', { class: 'amount' }, error !== undefined ? 'failed' : words.outputOf(step)),
  );
  return { id: `operator ${step.operator}`, element };
}

function endOf({ end, endedBy, written, error, steps }: Stage): string {
  if (error !== undefined) return 'did not finish';
  if (end === 'result') return steps.at(-1)?.kind === 'save' ? 'to files' : `result of ${endedBy}`;
  return `${end} · ${words.size(written.bytes)}`;
}

interface Surroundings {
  skips: Skip[];
  /** What it reads from other phases, from which there may be no arrow. */
  distant: Read[];
  /** Whether another card of the graph has the same lines. */
  isRepeat: boolean;
}

export function stageCard(stage: Stage, { skips, distant, isRepeat }: Surroundings, button: SceneButton): StageCard {
  const fresh = distant.filter((read) => !skips.some((skip) => skip.stages[0] === read.stages[0]));
  const isFolded = isRepeat || isPlumbing(stage);
  const { label, name } = stage.steps.findLast((step) => step.label) ?? stage.steps.at(-1) ?? {};
  const retry = retryOf(stage);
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
        `${words.stageNames(skip.stages)} skipped: ${skip.because === 'cache' ? 'cached' : 'already shuffled'}`,
      ),
    ),
    fresh.map((read) => h('p', { class: `read ${read.end}` }, `reads ${words.readName(read)}`)),
    retry && h('p', { class: 'retried', title: retry.cause }, '↻ a task was run again'),
    isFolded &&
      h(
        'div',
        { class: 'folded' },
        button(stage.steps[0], isRepeat ? `like stage ${stage.repeats}` : (label ?? name ?? '')),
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
