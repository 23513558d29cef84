// What the driver packs for the tasks of a stage.
import type { Route, Show, Step } from './step.ts';
import type { Tracer } from './tracing.ts';

export type StageOutput = { operator: number } & (
  { end: 'shuffle'; route: Route; partitions: number } | { end: 'cache' | 'result' }
);

export interface StagePlan {
  steps: { operator: number; step: Step; show?: Show }[];
  output: StageOutput;
  /** Set while a view is watching. */
  Tracer?: Tracer['inTask'];
}
