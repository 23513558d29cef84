import type { Stage } from '../../src/model/run.ts';
import { isPlumbing } from '../../src/model/steps.ts';
import type { Arrow } from './layout.ts';

/** A cache that every round of a loop reads would bury the graph in arrows. */
const MOST_FROM_A_STAGE = 4;

const waitedFor = (stage: Stage, earlier: Stage): boolean =>
  stage.job !== earlier.job && earlier.attempts.every(({ end }) => end <= (stage.attempts[0]?.start ?? end));

export function arrowsBetween(stages: Stage[]): Arrow[] {
  const arrows: Arrow[] = [];
  const drawn = new Map(stages.map(({ id }) => [id, 0]));
  let lastResult: Stage | undefined;
  for (const stage of stages) {
    const writers = stage.reads.flatMap(({ stages, end }) => stages.map((from) => ({ from, end })));
    const reads = writers.filter(({ from }) => (drawn.get(from) ?? Infinity) < MOST_FROM_A_STAGE);
    for (const { from, end } of reads) {
      drawn.set(from, drawn.get(from)! + 1);
      arrows.push({ from: `${from}`, to: `${stage.id}`, kind: end });
    }
    // No records pass, but the driver starts this action after that one. Without an arrow they would look parallel,
    // which matters less than the room if that one is only plumbing.
    const follows = ({ from }: (typeof reads)[number]): boolean => from > lastResult!.id || isPlumbing(lastResult!);
    if (lastResult && waitedFor(stage, lastResult) && !reads.some(follows)) {
      arrows.push({ from: `${lastResult.id}`, to: `${stage.id}`, kind: 'then' });
    }
    if (stage.end === 'result') lastResult = stage;
  }
  return arrows;
}
