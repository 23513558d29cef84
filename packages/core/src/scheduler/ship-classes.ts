// A record names its class by a number alone. So a stage that reads instances is sent the code of their classes, which
// its own functions need not mention. Which classes those are is known only when the stages before it have ended.
import { classWithId } from '@kindling/closure';
import type { TaskSuccess } from '../model/backend.ts';
import { ship, type Shipment } from './ship.ts';
import type { Stage, Store } from './stage.ts';

const classesIn = new WeakMap<Store, Set<number>>();

const classesReadBy = (stage: Stage): number[] =>
  [...stage.reads.keys()].flatMap((store) => [...(classesIn.get(store) ?? [])]);

export async function withClassesRead(shipment: Shipment, stage: Stage): Promise<Shipment & { classes?: Uint8Array }> {
  const ids = new Set(classesReadBy(stage));
  if (ids.size === 0) return shipment;
  const classes = await ship([...ids].map(classWithId));
  const broadcasts = new Map([...shipment.broadcasts, ...classes.broadcasts].map((one) => [one.id, one]));
  return {
    plan: { ...shipment.plan, modules: [...new Set([...shipment.plan.modules, ...classes.plan.modules])] },
    classes: classes.plan.bytes,
    broadcasts: [...broadcasts.values()],
    accumulators: new Map([...shipment.accumulators, ...classes.accumulators]),
  };
}

/** Those that the stage has read count too, since it may have passed records on without decoding them. */
export function noteClassesWritten(target: Store, stage: Stage, outcomes: TaskSuccess[]): void {
  const ids = [
    ...(classesIn.get(target) ?? []),
    ...classesReadBy(stage),
    ...outcomes.flatMap(({ classes }) => classes),
  ];
  if (ids.length > 0) classesIn.set(target, new Set(ids));
}
