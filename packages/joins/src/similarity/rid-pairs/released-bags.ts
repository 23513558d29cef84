// Version 0.1.0 exported the steps of tweetjoin's second stage one by one. They are kept here for programs that call
// them, as thin wrappers of today's join. A bag is a record whose terms have weights. `findRidPairs` uses none of this.
import { Block, type Context, type Funnel, type Task } from 'kindling';
import { ofKind } from '../../blocks.ts';
import { encodeRecord, NO_NUMBER, Rows } from '../../rows.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { Workbench } from '../../wasm/workbench.ts';
import type { Legend } from '../lesson/legend.ts';
import type { Replies } from '../token-ordering/number-keys.ts';
import { type Numbering, translationOf } from '../token-ordering/numbering.ts';
import type { Parsed } from '../token-ordering/read-partition.ts';
import { gridFor } from './grid.ts';
import { prefixOf } from './inspect.ts';
import { joinGroup } from './join-group.ts';
import { OUTCOMES } from './outcomes.ts';
import type { Paired } from './pair-blocks.ts';
import { type Plan, usePlan } from './plan.ts';
import type { Routed } from './route-records.ts';
import { showPrefixes } from './show-routed.ts';
import { slicesFor } from './slices.ts';

/** A record's terms as ranks, in the order in which they were read. One that is left out has NO_NUMBER for its RID. */
interface Ranks {
  rid: number;
  ranks: number[];
}

/** `postedBytes` is what the rows would take if each term of their prefixes went to another group. */
type BagBlock = Block<{ bytes: Uint8Array; postedBytes: number; t?: number }>;

/** The steps of a funnel for `joinBags`. Before the fourth, a pair may count under several terms. */
export const BAG_FILTERS = [
  'meetings within the size filter',
  'pass the position filter',
  'pass the signature filter',
  'meet for the first time',
  'are similar enough',
] as const;

/** One cell, in this many slices. */
function planFor(t: number, slices: number): Plan {
  const grid = gridFor({ values: [], weights: [] }, Infinity, false);
  const groups = Array.from({ length: slices }, (_, slice) => ({ slice, slices }));
  return { d: 0, s: t, ownWeights: true, grid, shares: Uint32Array.of(0, slices), groups };
}

/** One for each record of an input partition, so that they can be zipped with their weights. */
export function* ranksAsRead(
  parsed: Iterable<Parsed>,
  replies: Iterable<Replies>,
  numbering: Numbering,
  task: Task,
): Generator<Ranks> {
  const { ranks, rids, firstRid } = translationOf(task.partition, replies, numbering);
  for (const { columns } of ofKind('records', parsed)) {
    const rows = new Rows(columns.bytes);
    for (const at of rows.offsets()) {
      const { rid: index, terms } = rows.record(at);
      yield { rid: rids ? rids[index] : firstRid + index, ranks: terms.map((term) => ranks[term]) };
    }
  }
}

/** Writes bags as rows, with their terms rarest first. */
export function* packBags(records: Iterable<[Ranks, weights: number[]]>, t: number, task: Task): Generator<BagBlock> {
  const plan = planFor(t, 1);
  let [rows, size, postedBytes]: [Uint8Array[], number, number] = [[], 0, 0];
  const block = (): BagBlock => new Block(rows.length, { bytes: Buffer.concat(rows), postedBytes, t });
  for (const [{ rid, ranks }, weights] of records) {
    if (rid === NO_NUMBER) continue;
    const order = [...ranks.keys()].sort((i, j) => ranks[i] - ranks[j]);
    const bag = { rid, x: 0, y: 0, terms: order.map((i) => ranks[i]), weights: order.map((i) => weights[i]) };
    const row = encodeRecord(bag);
    rows.push(row);
    size += row.length;
    postedBytes += row.length * prefixOf(bag, plan);
    if (size < Math.min(task.memory / 16, 2 ** 18)) continue;
    yield block();
    [rows, size, postedBytes] = [[], 0, 0];
  }
  if (rows.length > 0) yield block();
}

/** As few as fit in memory, since each further group means more copies. */
export function groupsForBags(sc: Context, bytes: number, postedBytes: number): number {
  const workload = { bytes, prefix: postedBytes / Math.max(1, bytes), meetingsPerPair: 0 };
  return Math.max(sc.defaultPartitions, slicesFor(sc, bytes, workload, false));
}

/** Sends each bag, once, to each group that owns a term of its prefix. */
export function* routeBags({ columns: { bytes, t = 0 } }: BagBlock, groups: number): Generator<Routed> {
  using bench = Workbench.borrow();
  usePlan(bench, planFor(t, groups));
  const outbox = Outbox.forPartitions(bench, groups, { memory: bytes.length });
  bench.kernels.routeRecords(outbox.rows.append(bytes));
  yield* outbox.drain({ side: 0, t });
}

/** For the views: each bag as its id and its words, with the prefix in brackets. */
export function* showBags({ columns }: Block<{ bytes: Uint8Array; t?: number }>, legend: Legend): Generator<string> {
  yield* showPrefixes({ columns: { bytes: columns.bytes } }, legend, planFor(columns.t ?? 0, 1));
}

/** Finds the pairs of bags that are this group's to report. */
export function* joinBags(
  parcels: Iterable<Routed>,
  { t, groups, funnel }: { t: number; groups: number; funnel: Funnel },
  task: Task,
): Iterable<Paired> {
  for (const block of joinGroup(parcels, planFor(t, groups), { twoSides: false, eachPairOnce: false }, task)) {
    yield block;
    if (block.columns.kind !== 'summary') continue;
    const { outcomes } = block.columns.summary;
    let left = OUTCOMES.reduce((sum, outcome) => sum + outcomes[outcome], 0);
    const dropped = [outcomes.length, outcomes.position, outcomes.signature, outcomes.repeat, outcomes.similarity];
    BAG_FILTERS.forEach((step, i) => funnel.add(step, (left -= dropped[i])));
  }
}
