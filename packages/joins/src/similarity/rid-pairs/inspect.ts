// What the join makes of a record or two, for `--why` and the views. The answers come from the join's own kernels.
// The records are plain ones whose terms are ranks, in order.
import { encodeRecord, type RecordRow } from '../../rows.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { weightOfRank } from '../measures/rarity.ts';
import { joinBatches } from './join-group.ts';
import { noOutcomes, type Outcome, OUTCOMES } from './outcomes.ts';
import { ONE_GROUP, type Plan, usePlan } from './plan.ts';

/** How a pair fares, apart from `best`. Overlaps and sizes are numbers of terms, or sums of their weights. */
export interface Fate {
  /** The filter that drops it, or 'pair'. */
  fate: 'grid' | 'prefix' | Exclude<Outcome, 'repeat'>;
  distance: number;
  similarity: number;
  overlap: number;
  /** The overlap that would reach s. Without weights it is a whole number. */
  needed: number;
  sizes: [number, number];
  /** What is left of each from the first term that they share on, which the position filter compares with `needed`. */
  rests: [number, number];
}

const ALONE = { partition: 0, memory: 0 };

function withRarity(record: RecordRow, { rarity }: Plan): RecordRow {
  return rarity ? { ...record, weights: record.terms.map((rank) => weightOfRank(rank, rarity)) } : record;
}

function load(bench: Workbench, record: RecordRow, plan: Plan): number {
  return bench.kernels.startOf(bench.copyOf(encodeRecord(withRarity(record, plan))).handle);
}

/** The length of the prefix against any partner, or of the indexing prefix, against one that is no smaller. */
export function prefixOf(record: RecordRow, plan: Plan, which: 'probing' | 'indexing' = 'probing'): number {
  using bench = Workbench.borrow();
  usePlan(bench, plan);
  return bench.kernels.prefixOfRow(load(bench, record, plan), which === 'indexing');
}

/** The groups that a record is sent to. There are none if no other record has a term of its prefix. */
export function groupsOf(record: RecordRow, plan: Plan): number[] {
  using bench = Workbench.borrow();
  usePlan(bench, plan);
  const outbox = Outbox.forPartitions(bench, plan.groups.length, ALONE);
  bench.kernels.routeRecords(outbox.rows.append(encodeRecord(withRarity(record, plan))));
  return Array.from(outbox.drain({}), ({ columns }) => columns.target);
}

export function fateOf(a: RecordRow, b: RecordRow, plan: Plan): Fate {
  const outcome = outcomeOf(a, b, plan);
  using bench = Workbench.borrow();
  const { kernels } = bench;
  usePlan(bench, plan);
  const rows = [load(bench, a, plan), load(bench, b, plan)] as const;
  const sizes: Fate['sizes'] = [kernels.sizeOfSetInRow(rows[0]), kernels.sizeOfSetInRow(rows[1])];
  const needed = kernels.overlapNeededFor(plan.s, ...sizes);
  const cellsApart = [kernels.columnOf(a.x, a.y) - kernels.columnOf(b.x, b.y), kernels.rowOf(a.y) - kernels.rowOf(b.y)];

  const inB = new Set(b.terms);
  const firstShared = a.terms.find((term) => term > 0 && inB.has(term)) ?? Infinity;
  const restOf = (record: RecordRow): number => {
    const { terms, weights } = withRarity(record, plan);
    return terms.reduce((rest, term, i) => rest + (term >= firstShared ? (weights?.[i] ?? 1) : 0), 0);
  };
  return {
    fate: outcome ?? (cellsApart.every((cells) => Math.abs(cells) <= 1) ? 'prefix' : 'grid'),
    distance: kernels.distanceBetween(a.x, a.y, b.x, b.y),
    similarity: kernels.similarityOfRows(...rows),
    overlap: kernels.overlapOf(...rows),
    needed: plan.rarity || a.weights ? needed : Math.ceil(needed * (1 - 1e-12)),
    sizes,
    rests: [restOf(a), restOf(b)],
  };
}

/** Nothing if the two never meet. */
function outcomeOf(a: RecordRow, b: RecordRow, plan: Plan): Fate['fate'] | undefined {
  const oneGroup = { ...plan, ...ONE_GROUP, grid: { ...plan.grid, buckets: 1 }, best: undefined };
  const batch = [a, b].map((record) => () => encodeRecord(withRarity(record, plan)));
  const outcomes = noOutcomes();
  Array.from(joinBatches([batch], oneGroup, { twoSides: false, eachPairOnce: true }, ALONE, outcomes));
  return OUTCOMES.filter((outcome) => outcome !== 'repeat').find((outcome) => outcomes[outcome] > 0);
}
