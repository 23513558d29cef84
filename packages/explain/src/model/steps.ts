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

export function isPlumbing(stage: Stage): boolean {
  const { steps, error } = stage;
  return (
    error === undefined && steps.some(isUnshown) && steps.every((step) => isUnshown(step) || onlyReceives(stage, step))
  );
}
