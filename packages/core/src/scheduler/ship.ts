// Packs a stage's steps, with all that their functions captured, for the workers.
import { pack, type Packed, Unsendable } from '@kindling/closure';
import type { SharedValue } from '../model/backend.ts';
import type { Emit } from '../model/events.ts';
import type { Lineage } from '../model/lineage.ts';
import type { StageOutput, StagePlan } from '../model/stage-plan.ts';
import type { Tracer } from '../model/tracing.ts';
import { Accumulator } from '../shared/accumulator.ts';
import { Broadcast } from '../shared/broadcast.ts';
import { DriverOnly } from '../shared/driver-only.ts';
import { plansInPlace } from '../shared/in-place.ts';
import type { SharedToken } from '../shared/token.ts';

export interface Shipment {
  plan: Packed;
  broadcasts: SharedValue[];
  accumulators: Map<number, Accumulator<unknown>>;
}

export async function shipStage(
  nodes: Lineage[],
  output: StageOutput,
  emit: Emit,
  tracer?: Tracer,
  inPlace = false,
): Promise<Shipment> {
  const steps = nodes.map(({ id, layout }) => ({ operator: id, step: layout.step }));
  const plan: StagePlan = { steps, output, Tracer: tracer?.inTask };
  const send = inPlace ? leaveInPlace : ship;
  if (!tracer || !nodes.some(({ show }) => show)) return send(plan);
  try {
    return await send({ ...plan, steps: steps.map((step, i) => ({ ...step, show: nodes[i].show })) });
  } catch (error) {
    // A job that runs unwatched must also run watched.
    const shipment = await ship(plan);
    emit({ type: 'notice', message: `A function given to showAs is left out. ${(error as Error).message}` });
    return shipment;
  }
}

async function leaveInPlace(plan: StagePlan): Promise<Shipment> {
  const bytes = new Uint8Array();
  plansInPlace.set(bytes, plan);
  return { plan: { bytes, modules: [] }, broadcasts: [], accumulators: new Map() };
}

export async function ship(value: unknown): Promise<Shipment> {
  const broadcasts = new Set<Broadcast<unknown>>();
  const accumulators = new Map<number, Accumulator<unknown>>();
  const substitute = (object: object): SharedToken | undefined => {
    if (object instanceof DriverOnly) throw new Unsendable(...object.refusal(), 'never');
    if (object instanceof Broadcast) {
      broadcasts.add(object);
      return { broadcast: object.id };
    }
    if (object instanceof Accumulator) {
      accumulators.set(object.id, object);
      return { accumulator: object.id, merge: object.merge };
    }
    return undefined;
  };
  const packed = await pack(value, { substitute });
  return { plan: packed, broadcasts: await Promise.all([...broadcasts].map((one) => one.share())), accumulators };
}
