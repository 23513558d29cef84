// A union of thousands of RDDs has thousands of steps, of which a task needs a few. Every task would take longer to
// unpack them all than to run. So such a stage is packed in groups of tasks, each with only the steps that it needs.
import type { TaskOrder } from '../model/backend.ts';
import type { Lineage } from '../model/lineage.ts';
import type { Shipment } from './ship.ts';
import type { Stage } from './stage.ts';

/** A group takes twice the steps that its first task needs, and this many more. */
const SPARE_STEPS = 16;

interface Group {
  tasks: TaskOrder[];
  /** For each step that it needs, the stage's number and the group's own. */
  steps: Map<number, number>;
  room: number;
}

function groupsOf(tasks: TaskOrder[]): Group[] {
  const groups: Group[] = [];
  for (const task of tasks) {
    const steps = new Set(task.slices.flatMap((slice) => ('step' in slice ? slice.step : [])));
    const last = groups.at(-1);
    const fits = last && last.steps.size + [...steps].filter((step) => !last.steps.has(step)).length <= last.room;
    if (!fits) groups.push({ tasks: [], steps: new Map(), room: 2 * steps.size + SPARE_STEPS });
    const group = groups.at(-1)!;
    group.tasks.push(task);
    for (const step of steps) if (!group.steps.has(step)) group.steps.set(step, group.steps.size);
  }
  return groups;
}

/** Packs the stage. If it has to be cut into groups, each of its tasks is given its group's plan. */
export async function shipInGroups(stage: Stage, ship: (nodes: Lineage[]) => Promise<Shipment>): Promise<Shipment> {
  const groups = stage.nodes.length > SPARE_STEPS ? groupsOf(stage.tasks) : [];
  if (groups.length < 2) return ship(stage.nodes);
  const shipments: Shipment[] = [];
  for (const { tasks, steps } of groups) {
    const shipment = await ship([...steps.keys()].map((step) => stage.nodes[step]));
    shipments.push(shipment);
    for (const task of tasks) {
      task.plan = shipment.plan.bytes;
      for (const slice of task.slices) if ('step' in slice) slice.step = steps.get(slice.step)!;
    }
  }
  const broadcasts = new Map(shipments.flatMap(({ broadcasts }) => broadcasts.map((one) => [one.id, one] as const)));
  return {
    plan: { bytes: new Uint8Array(), modules: [...new Set(shipments.flatMap(({ plan }) => plan.modules))] },
    broadcasts: [...broadcasts.values()],
    accumulators: new Map(shipments.flatMap(({ accumulators }) => [...accumulators])),
  };
}
