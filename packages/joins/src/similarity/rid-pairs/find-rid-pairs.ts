// Stage 2. Projects each record to (RID, place, ranked terms), routes it to its groups, and joins within each group.
import type { Context, RDD } from 'kindling';
import { showPairs, showRouted } from '../lesson/show.ts';
import { joinGroup } from './join-group.ts';
import { tellFunnel } from './outcomes.ts';
import type { Paired, PairSummary } from './pair-blocks.ts';
import { planGroups, type Thresholds } from './plan.ts';
import { routeRecords } from './route-records.ts';
import { exchange, summariesOf } from '../../exchange.ts';
import type { Lesson } from '../lesson/lesson.ts';
import type { Records } from '../token-ordering/order-tokens.ts';
import { findWeightedPairs } from './weighted/find-weighted-pairs.ts';

export interface RidPairs {
  blocks: RDD<Paired>;
  summaries: PairSummary[];
}

/** Up to this many records, the views' funnel counts distinct pairs. Past it, that would slow the join too much. */
const MOST_FOR_DISTINCT_COUNTS = 50_000;

export function findRidPairs(
  sc: Context,
  records: Records,
  { weights, ...thresholds }: Thresholds & { weights?: RDD<number[]> },
  lesson?: Lesson,
): Promise<RidPairs> {
  return sc.phase('RID pairs', async () => {
    const { parsed, replies, numbering, legend, count, sides } = records;
    const { s } = thresholds;
    if (weights) return keepPairs(await findWeightedPairs(sc, records, weights, s), records);
    const plan = sc.broadcast(planGroups(sc, records, thresholds));
    const settings = { twoSides: sides.length === 2, eachPairOnce: sc.tracing && count <= MOST_FOR_DISTINCT_COUNTS };

    const routed = parsed
      .zipPartitions(replies, (blocks, numbers, task) =>
        routeRecords(blocks, numbers, numbering.value, plan.value, task),
      )
      .setName('records with their [prefix]')
      .showAs((parcel) => showRouted(parcel, legend.value, s));
    const groups = exchange(routed, plan.value.groups.length);
    const pairs = await keepPairs(
      groups.mapPartitions((group, task) => joinGroup(group, plan.value, settings, task)),
      records,
    );

    const allPairs = settings.twoSides ? sides[0] * sides[1] : (count * Math.max(0, count - 1)) / 2;
    tellFunnel(sc, pairs.summaries, {
      ...settings,
      allPairs,
      hasPlaces: records.space !== 'none',
      usesPrefixes: s > 0,
    });
    await lesson?.afterRidPairs(records, plan.value, pairs);
    return pairs;
  });
}

/** Computes the pairs and keeps them for the record join. */
async function keepPairs(blocks: RDD<Paired>, { legend }: Records): Promise<RidPairs> {
  blocks
    .setName('RID pairs')
    .showAs((block) => showPairs(block, legend.value))
    .cache();
  return { blocks, summaries: await summariesOf(blocks, 'number of pairs in each group') };
}
