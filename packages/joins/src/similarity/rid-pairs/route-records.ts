import { Block, InputError, type Task } from 'kindling';
import { ofKind, type Parcel } from '../../blocks.ts';
import { RECORD_HEAD_BYTES, Rows } from '../../rows.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { Workbench } from '../../wasm/workbench.ts';
import type { Replies } from '../token-ordering/number-keys.ts';
import { type Numbering, translationOf } from '../token-ordering/numbering.ts';
import type { Parsed } from '../token-ordering/read-partition.ts';
import { type Plan, usePlan } from './plan.ts';

/** Records as (RID, place, ranked terms), from one side of the join, for one group. */
export type Routed = Parcel<{ side: number }>;

/** Records as they were read, with a weight for each of their terms in turn. */
type WithWeights = Block<{ kind: 'records'; bytes: Uint8Array; weights: Float64Array }>;

/** Projects a partition's records, and sends each to the groups in which it may find a partner. */
export function* routeRecords(
  parsed: Iterable<Parsed | WithWeights>,
  replies: Iterable<Replies>,
  numbering: Numbering,
  plan: Plan,
  task: Task,
): Generator<Routed> {
  const { ranks, rids, firstRid } = translationOf(task.partition, replies, numbering);
  const { side } = numbering.partitions[task.partition];
  using bench = Workbench.borrow();
  const { kernels } = bench;
  usePlan(bench, plan);
  kernels.setTranslation(bench.copyOf(ranks).handle, rids ? bench.copyOf(rids).handle : 0, firstRid);
  const rarity = plan.rarity && bench.copyOf(plan.rarity);
  const [records, weights] = [bench.bytes(), bench.bytes()];
  const outbox = Outbox.forPartitions(bench, plan.groups.length, task);

  for (const { columns } of ofKind('records', parsed)) {
    const from = outbox.rows.size;
    if ('weights' in columns) {
      kernels.rankWithWeights(records.set(columns.bytes).handle, weights.set(columns.weights).handle);
    } else if (rarity) kernels.rankByRarity(records.set(columns.bytes).handle, rarity.handle);
    else kernels.rankRecords(outbox.rows.append(columns.bytes));
    kernels.routeRecords(from);
    yield* outbox.drainIfFull({ side });
  }
  yield* outbox.drain({ side });
}

/** The function for `zipPartitions` that gives each block of records their weights, of which each record has an array. */
export function* withWeights(parsed: Iterable<Parsed>, given: Iterable<number[]>): Generator<WithWeights> {
  const arrays = given[Symbol.iterator]();
  for (const { rows: count, columns } of ofKind('records', parsed)) {
    const rows = new Rows(columns.bytes);
    const weights = new Float64Array((columns.bytes.length - count * RECORD_HEAD_BYTES) / 4);
    for (let at = 0, filled = 0; at < columns.bytes.length; at += rows.sizeAt(at)) {
      const terms = (rows.sizeAt(at) - RECORD_HEAD_BYTES) / 4;
      const own: number[] | undefined = arrays.next().value;
      if (own?.length !== terms) {
        throw new InputError(`A record has ${terms} distinct terms, but ${own?.length ?? 'no'} weights.`);
      }
      for (const weight of own) weights[filled++] = checked(weight);
    }
    yield new Block(count, { kind: 'records', bytes: columns.bytes, weights });
  }
  if (!arrays.next().done) throw new InputError('A partition has more arrays of weights than records.');
}

/** The filters hold sums of weights as 32-bit floats. Adding 0 turns −0 into 0. */
function checked(weight: number): number {
  if (weight >= 0 && weight <= 1e30) return weight + 0;
  throw new InputError(`The weight of a term must be a number from 0 to 1e30, not ${weight}.`);
}
