import type { Stage } from '../../src/model/run.ts';
import type { Arrow } from './layout.ts';

/** A cache that every round of a loop reads would bury the graph in arrows. */
const MOST_FROM_A_STAGE = 4;

export function arrowsBetween(stages: Stage[]): Arrow[] {
  const arrows: Arrow[] = [];
  const drawn = new Map(stages.map(({ id }) => [id, 0]));
  let lastResult: Stage | undefined;
  for (const stage of stages) {
    const reads = stage.reads.filter((read) => (drawn.get(read.stage) ?? Infinity) < MOST_FROM_A_STAGE);
    for (const read of reads) {
      drawn.set(read.stage, drawn.get(read.stage)! + 1);
      arrows.push({ from: `${read.stage}`, to: `${stage.id}`, kind: read.end });
    }
    // No records pass, but the driver starts this action after that one.
    if (reads.length === 0 && lastResult && lastResult.job < stage.job) {
      arrows.push({ from: `${lastResult.id}`, to: `${stage.id}`, kind: 'then' });
    }
    if (stage.end === 'result') lastResult = stage;
  }
  return arrows;
}
