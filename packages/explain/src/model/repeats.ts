import type { Stage } from './run.ts';

/** Notices what a run does more than once, so that the views need tell it only once. */
export class Repeats {
  private readonly firstWithLines = new Map<string, number>();
  private readonly firstToCompute = new Map<string, number>();

  mark(stage: Stage): void {
    if (stage.error !== undefined) return;
    // One helper may serve several parts of a job, so what the user has named apart is no repeat.
    const lines = stage.steps.map(({ name, part, label, place }) => [name, part, label, place]);
    stage.repeats = earlier(this.firstWithLines, [stage.endPlace, stage.endedBy, lines], stage.id);
    for (const step of stage.steps) {
      const work = [step.operator, step.lanes.map(({ partition }) => partition), step.made.count];
      step.recomputes = earlier(this.firstToCompute, work, stage.id);
    }
  }
}

function earlier(firsts: Map<string, number>, what: unknown, stage: number): number | undefined {
  const key = JSON.stringify(what);
  if (firsts.has(key)) return firsts.get(key);
  firsts.set(key, stage);
  return undefined;
}
