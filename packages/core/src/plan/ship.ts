// Packs a stage's steps, with all that their functions captured, for the workers.
import { pack, type Packed, Unsendable } from '@kindling/closure';
import type { Emit } from '../events.ts';
import { Accumulator, type Merge } from '../shared/accumulator.ts';
import { Broadcast, type SharedValue } from '../shared/broadcast.ts';
import { DriverOnly } from '../shared/driver-only.ts';
import type { Route, Step } from '../task/step.ts';
import type { Show } from '../trace/data.ts';
import type { Tracer } from '../trace/tracer.ts';
import type { Stage } from './stage.ts';

export type StageOutput = { operator: number } & (
  { end: 'shuffle'; route: Route; partitions: number } | { end: 'cache' | 'result' }
);

export interface StagePlan {
  steps: { operator: number; step: Step; show?: Show }[];
  output: StageOutput;
}

/** What travels in place of a broadcast or an accumulator. */
export type SharedToken = { broadcast: number } | { accumulator: number; merge: Merge<unknown> };

export interface Shipment {
  plan: Packed;
  broadcasts: SharedValue[];
  accumulators: Map<number, Accumulator<unknown>>;
}

export async function shipStage(stage: Stage, output: StageOutput, emit: Emit, tracer?: Tracer): Promise<Shipment> {
  const steps = stage.nodes.map(({ id, layout }) => ({ operator: id, step: layout.step }));
  if (!tracer || !stage.nodes.some(({ show }) => show)) return ship({ steps, output });
  try {
    return await ship({ steps: steps.map((step, i) => ({ ...step, show: stage.nodes[i].show })), output });
  } catch (error) {
    // A job that runs unwatched must also run watched.
    const shipment = await ship({ steps, output });
    emit({ type: 'notice', message: `A function given to showAs is left out. ${(error as Error).message}` });
    return shipment;
  }
}

async function ship(plan: StagePlan): Promise<Shipment> {
  const broadcasts = new Set<Broadcast<unknown>>();
  const accumulators = new Map<number, Accumulator<unknown>>();
  const substitute = (object: object): SharedToken | undefined => {
    if (object instanceof DriverOnly) throw new Unsendable(...object.refusal());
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
  const packed = await pack(plan, { substitute });
  return { plan: packed, broadcasts: await Promise.all([...broadcasts].map((one) => one.share())), accumulators };
}
