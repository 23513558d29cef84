// Steps whose records are not worth a reader's time.
import type { Stage, Step } from './run.ts';

/** It only picks up what a shuffle sent, which has just been shown. */
export function onlyReceives({ reads }: Stage, { operator, kind, name, part }: Step): boolean {
  const isSort = /sort/i.test(part ?? name);
  return kind === 'unchanged' && !isSort && reads.some((read) => read.end === 'shuffle' && read.operator === operator);
}

/** Its `showAs` gave no rows: the job's way to say that this is plumbing. */
export const isUnshown = ({ lanes }: Step): boolean =>
  lanes.some(({ unshown }) => unshown) && lanes.every(({ records }) => records.length === 0);

const listsNothing = ({ lanes }: Step): boolean =>
  lanes.every(({ inputs, records }) => inputs.length + records.length === 0);

/** The job hides all that it can of the stage. It has no way to give `showAs` to a combiner or to an action's own step. */
export function isPlumbing(stage: Stage): boolean {
  const { steps, error, endedBy } = stage;
  const isEngines = (step: Step): boolean =>
    onlyReceives(stage, step) ||
    step.kind === 'combiner' ||
    (step.name === endedBy && step.kind !== 'save' && !step.part);
  return (
    error === undefined &&
    steps.some(isUnshown) &&
    steps.every((step) => isUnshown(step) || listsNothing(step) || isEngines(step))
  );
}
