// Stage 2 without an engine: the real plan, routing, kernels and merge, on plain records, in this thread.
import { Block } from 'kindling';
import { joinGroup, planGroups, tasks } from 'kindling/joins';
import { encodeRecord, Rows } from '../../packages/joins/src/rows.ts';
import { weightOfRank } from '../../packages/joins/src/similarity/measures/rarity.ts';
import { noOutcomes } from '../../packages/joins/src/similarity/rid-pairs/outcomes.ts';

export function planFor({ records, termCounts }, space, query, { threads = 1, memory = 2 ** 28 } = {}) {
  const places = {
    values: records.map(({ x, y }) => [x, y]),
    weights: records.map(({ terms }) => 24 + 4 * terms.length),
  };
  const sc = {
    parallelism: threads,
    defaultPartitions: threads,
    smallestTask: 2 ** 20,
    taskMemory: memory,
    tracing: true,
  };
  return planGroups(sc, { space, count: records.length, places, termCounts: [termCounts] }, query);
}

function taskOf(partition: number, memory: number) {
  const pieces = [];
  const file = { append: (bytes) => ({ offset: pieces.push(bytes) - 1 }), read: (offset) => pieces[offset] };
  return { partition, memory, spillFile: () => file };
}

/** `shuffled` gives each group its records in an order of its own, as a cluster might. */
export function runStageTwo(
  records,
  plan,
  { firstSide, eachPairOnce = false, memory = 2 ** 28, shuffled = (all) => all },
) {
  const groups = plan.groups.map(() => []);
  for (const record of records) {
    const weights = plan.rarity ? record.terms.map((rank) => weightOfRank(rank, plan.rarity)) : record.weights;
    const parcel = new Block(1, { side: Number(record.rid >= firstSide), bytes: encodeRecord({ ...record, weights }) });
    for (const group of tasks.groupsOf(record, plan)) groups[group].push(parcel);
  }

  const outcomes = noOutcomes();
  function* pairBlocks(blocks) {
    for (const { rows, columns } of blocks) {
      if (columns.kind === 'pairs') yield new Block(rows, { bytes: new Uint8Array(columns.bytes) });
      else for (const outcome in outcomes) outcomes[outcome] += columns.summary.outcomes[outcome];
    }
  }
  const settings = { twoSides: firstSide !== undefined, eachPairOnce };
  let blocks = groups.flatMap((parcels, group) => [
    ...pairBlocks(joinGroup(shuffled(parcels), plan, settings, taskOf(group, memory))),
  ]);
  const merge = { best: plan.best, records: records.length, partitions: 1 };
  const reported = blocks.reduce((sum, { rows }) => sum + rows, 0);
  if (plan.best) blocks = [...pairBlocks(tasks.keepBest(blocks, merge, taskOf(0, memory)))];
  const pairs = blocks.flatMap(({ columns }) => {
    const rows = new Rows(columns.bytes);
    return Array.from(rows.offsets(), (at) => rows.pair(at));
  });
  return { pairs, outcomes, reported };
}
