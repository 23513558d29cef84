// A record names its class by a number alone. So a stage that reads instances is sent the code of their classes, which
// its own functions need not mention. Which classes those are is known only when the stages before it have ended.
import { classWithId } from '@kindling/closure';
import type { Backend, TaskSuccess } from '../model/backend.ts';
import { classesInPackedBytes } from '../values/instances.ts';
import { ship, type Shipment } from './ship.ts';
import type { Stage, Store } from './stage.ts';

const classesIn = new WeakMap<Store, Set<number>>();

/** The bytes of `packRecord` may reach a stage by any way, such as a broadcast, so their classes go to every later stage. */
const packedOn = new WeakMap<Backend, Set<number>>();

export function noteClassesPacked(backend: Backend, ids: number[]): void {
  const packed = packedOn.get(backend) ?? new Set();
  for (const id of ids) packed.add(id);
  packedOn.set(backend, packed);
}

const classesReadBy = (stage: Stage): number[] =>
  [...stage.reads.keys()].flatMap((store) => [...(classesIn.get(store) ?? [])]);

export async function withClassesRead(
  shipment: Shipment,
  stage: Stage,
  backend: Backend,
): Promise<Shipment & { classes?: Uint8Array }> {
  if (backend.inPlace) return shipment;
  // The driver may have packed records too.
  noteClassesPacked(backend, classesInPackedBytes());
  const ids = new Set([...classesReadBy(stage), ...(packedOn.get(backend) ?? [])]);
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
