// Running a task on the driver's thread, with the driver's own functions.
import type { StageCode, TaskHost, TaskOrder, TaskOutcome } from '../model/backend.ts';
import type { Accumulator, TaskAccumulator } from '../shared/accumulator.ts';
import { taskInPlace } from '../shared/in-place.ts';
import { frameOf } from '../values/frames.ts';
import { runTask } from './run-task.ts';

/** `runTask`, with what the task adds to accumulators set aside until it has succeeded. */
export async function runTaskInPlace(code: StageCode, order: TaskOrder, host: TaskHost): Promise<TaskOutcome> {
  const added = new Map<Accumulator<unknown>, TaskAccumulator<unknown>>();
  const outcome = await taskInPlace.run(added, () => runTask(code, order, host));
  if ('failure' in outcome) return outcome;
  const updates = frameOf(Array.from(added, ([{ id }, { amount }]) => [id, amount]));
  // The next stage has the classes already.
  return { ...outcome, updates, classes: [], packedClasses: [], accumulators: [...added.keys()] };
}
