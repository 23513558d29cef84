import type { Task } from 'kindling';
import { ofKind, type Parcel } from '../../blocks.ts';
import type { Replies } from '../token-ordering/number-keys.ts';
import { type Numbering, translationOf } from '../token-ordering/numbering.ts';
import type { Parsed } from '../token-ordering/read-partition.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { type Plan, usePlan } from './plan.ts';

/** Records as (RID, place, ranked terms), from one side of the join, for one group. */
export type Routed = Parcel<{ side: number }>;

/** Projects a partition's records, and sends each to the groups in which it may find a partner. */
export function* routeRecords(
  parsed: Iterable<Parsed>,
  replies: Iterable<Replies>,
  numbering: Numbering,
  plan: Plan,
  task: Task,
): Generator<Routed> {
  const { ranks, rids, firstRid } = translationOf(task.partition, replies, numbering);
  const { side } = numbering.partitions[task.partition];
  using bench = Workbench.borrow();
  usePlan(bench, plan);
  const tables = [bench.copyOf(ranks).handle, rids ? bench.copyOf(rids).handle : 0] as const;
  const outbox = Outbox.forPartitions(bench, plan.groups.length, task);
  for (const { columns } of ofKind('records', parsed)) {
    bench.kernels.routeRecords(outbox.rows.append(columns.bytes), ...tables, firstRid);
    yield* outbox.drainIfFull({ side });
  }
  yield* outbox.drain({ side });
}
