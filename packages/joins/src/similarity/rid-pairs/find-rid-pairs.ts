// Stage 2. Projects each record to (RID, place, ranked terms), routes it to its groups, and joins within each group.
// docs/join-internals.md says how, and why.
import { type Context, type RDD, UsageError } from 'kindling';
import { exchange, inFewPartitions, summariesOf } from '../../exchange.ts';
import { PAIR_BYTES } from '../../rows.ts';
import { partitionsFor, sumOf } from '../../sizing.ts';
import type { Lesson } from '../lesson/lesson.ts';
import { showNothing, showPairs } from '../lesson/show.ts';
import { MEASURES } from '../measures/measures.ts';
import type { Records } from '../token-ordering/order-tokens.ts';
import { keepBest, sendPartners } from './best-partners.ts';
import { joinGroup } from './join-group.ts';
import { tellFunnel } from './outcomes.ts';
import type { Paired, PairSummary } from './pair-blocks.ts';
import { type Plan, planGroups, type Query, type Thresholds } from './plan.ts';
import { routeRecords, withWeights } from './route-records.ts';
import { showPrefixes } from './show-routed.ts';
import { workloadOf } from './workload.ts';

/** The pairs as numbers, kept for `joinRecords`. */
export interface RidPairs {
  blocks: RDD<Paired>;
  summaries: PairSummary[];
  /** How they were found. */
  plan?: Plan;
}

/**
 * The second stage of the similarity join: finds the pairs of records that are at most `d` apart and at least `s`
 * similar. With `weights`, which has for each record a weight for each of its distinct terms, the similarity is the
 * weighted Jaccard: the sum of the lesser weight of each term, divided by the sum of the greater.
 */
export function findRidPairs(
  sc: Context,
  records: Records,
  { weights, ...thresholds }: Thresholds & { weights?: RDD<number[]> },
  lesson?: Lesson,
): Promise<RidPairs> {
  return sc.phase('RID pairs', async () => {
    const { parsed, replies, numbering, legend, count, sides } = records;
    const query = checked({ ...thresholds, ownWeights: weights !== undefined }, count);
    const plan = sc.broadcast(planGroups(sc, records, query));
    const settings = { twoSides: sides.length === 2, eachPairOnce: sc.tracing && isSmall(records, query) };

    const routed = (weights ? parsed.zipPartitions(weights, withWeights).showAs(showNothing) : parsed)
      .zipPartitions(replies, (blocks, numbers, task) =>
        routeRecords(blocks, numbers, numbering.value, plan.value, task),
      )
      .setName('records with their [prefix]')
      .showAs((parcel) => showPrefixes(parcel, legend.value, plan.value));
    const groups = exchange(routed, plan.value.groups.length);
    const joined = groups.mapPartitions((group, task) => joinGroup(group, plan.value, settings, task));
    const found = await keepPairs(joined.setName('RID pairs'), records, 'number of pairs in each group');
    const pairs = { ...(query.best ? await mergeBest(sc, found, records, query.best) : found), plan: plan.value };

    const orderedPairs = count * Math.max(0, count - 1);
    tellFunnel(sc, found.summaries, {
      ...settings,
      allPairs: settings.twoSides ? sides[0] * sides[1] : query.best ? orderedPairs : orderedPairs / 2,
      hasPlaces: records.space !== 'none',
      usesPrefixes: query.s > 0,
      bestPairs: query.best && countOf(pairs),
    });
    await lesson?.afterRidPairs(records, plan.value, pairs);
    return pairs;
  });
}

function checked(query: Query, records: number): Query {
  const { d, s, measure = 'jaccard', best, ownWeights } = query;
  if (!(d >= 0)) throw new UsageError(`The distance must be at least 0, not ${d}.`);
  if (!(s >= 0 && s <= 1)) throw new UsageError(`The similarity must be from 0 to 1, not ${s}.`);
  if (!MEASURES.includes(measure)) {
    throw new UsageError(`There is no measure '${measure}'. The measures are: ${MEASURES.join(', ')}.`);
  }
  if (ownWeights && measure !== 'jaccard') throw new UsageError(`Weights go with jaccard only, not with ${measure}.`);
  if (best === undefined) return query;
  if (!Number.isInteger(best) || best < 1) throw new UsageError(`best must be a whole number from 1, not ${best}.`);
  // The kernels count in 32 bits.
  return { ...query, best: Math.min(best, records + 1) };
}

/** Whether the views' funnel can count distinct pairs. For a larger join, that would take too long. */
function isSmall(records: Records, query: Query): boolean {
  return records.count <= 50_000 && records.count ** 2 * workloadOf(records, query).meetingsPerPair <= 2e8;
}

function countOf({ summaries }: RidPairs): number {
  return sumOf(summaries, ({ pairs }) => pairs);
}

/** Computes the pairs and keeps them for what follows. */
async function keepPairs(blocks: RDD<Paired>, { legend }: Records, counts: string): Promise<RidPairs> {
  blocks.showAs((block) => showPairs(block, legend.value)).cache();
  return { blocks, summaries: await summariesOf(blocks, counts) };
}

async function mergeBest(sc: Context, found: RidPairs, records: Records, best: number): Promise<RidPairs> {
  const { sides, legend } = records;
  const partitions = partitionsFor(sc, (countOf(found) + sides[0]) * PAIR_BYTES, 4 * 2 ** 20);
  const merge = { best, records: sides[0], partitions };
  const sent = inFewPartitions(sc, found.blocks, 8)
    .mapPartitions((blocks, task) => sendPartners(blocks, merge, task))
    .setName('partners, by record')
    .showAs((parcel) => showPairs(parcel, legend.value));
  const kept = exchange(sent, partitions).mapPartitions((parcels, task) => keepBest(parcels, merge, task));
  const pairs = await keepPairs(kept.setName('best partners'), records, 'number of best partners');
  found.blocks.unpersist();
  return pairs;
}
