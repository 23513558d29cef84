// The worker's half of scheduler/ship.ts.
import { unpack } from '@kindling/closure';
import type { StageCode, TaskHost, TaskOrder } from '../model/backend.ts';
import type { StagePlan } from '../model/stage-plan.ts';
import { TaskAccumulator } from '../shared/accumulator.ts';
import { receiveBroadcasts } from '../shared/broadcast.ts';
import { plansInPlace } from '../shared/in-place.ts';
import type { SharedToken } from '../shared/token.ts';

/** Each task gets its own copy of what the functions captured, so that none sees another's changes. */
export async function receivePlan(
  code: StageCode,
  order: TaskOrder,
  { loadModule }: TaskHost,
  accumulators: Map<number, TaskAccumulator<unknown>>,
): Promise<StagePlan> {
  const bytes = order.plan ?? code.plan.bytes;
  const inPlace = plansInPlace.get(bytes);
  if (inPlace) return withOwnRoute(inPlace);

  const broadcasts = await receiveBroadcasts(code.broadcasts, code.taskMemory / 8, loadModule);
  const revive = (given: unknown): unknown => {
    const token = given as SharedToken;
    if ('broadcast' in token) return broadcasts.get(token.broadcast);
    if (!accumulators.has(token.accumulator)) accumulators.set(token.accumulator, new TaskAccumulator(token.merge));
    return accumulators.get(token.accumulator);
  };
  if (code.classes) await unpack(code.classes, { revive, loadModule });
  return (await unpack(bytes, { revive, loadModule })) as StagePlan;
}

/** A route may count the records that it has dealt out. */
function withOwnRoute(plan: StagePlan): StagePlan {
  if (plan.output.end !== 'shuffle') return plan;
  const { route } = plan.output;
  return {
    ...plan,
    output: { ...plan.output, route: Object.assign(Object.create(Object.getPrototypeOf(route)), route) },
  };
}
