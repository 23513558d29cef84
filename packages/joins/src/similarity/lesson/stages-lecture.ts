// Describes a run of the three tuned stages for `joinLecture`. Every answer comes from the run's own plan and kernels.
import type { Context, Slide } from 'kindling';
import { type RecordRow, type RidPair, Rows } from '../../rows.ts';
import type { RidPairs } from '../rid-pairs/find-rid-pairs.ts';
import { fateOf, groupsOf, prefixOf } from '../rid-pairs/inspect.ts';
import type { Paired } from '../rid-pairs/pair-blocks.ts';
import type { Plan } from '../rid-pairs/plan.ts';
import { plainRecords, type Records } from '../token-ordering/order-tokens.ts';
import type { RankedRecord } from '../token-ordering/ranked-records.ts';
import type { RankedTerms } from './join-description.ts';
import { joinLecture } from './join-lecture.ts';
import { wordOf } from './legend.ts';

const described = ({ rid, id, side, x, y, terms }: RankedRecord): RankedTerms & { key: number } => ({
  key: rid,
  id,
  side,
  x,
  y,
  ranks: terms,
});
const rowOf = ({ key, x, y, ranks }: RankedTerms): RecordRow => ({ rid: key as number, x, y, terms: ranks });

function* pairsIn({ columns }: Paired): Generator<RidPair> {
  if (columns.kind !== 'pairs') return;
  const rows = new Rows(columns.bytes);
  for (const at of rows.offsets()) yield rows.pair(at);
}

function routingRule({ groups, byRecord, s }: Plan, hasPlaces: boolean): string {
  if (groups.length === 1)
    return 'A group is the work of one task, and this input is so small that one group holds it all.';
  const tasks = `The work is cut into ${groups.length} groups, one for each task`;
  const byTerm = !byRecord && s > 0;
  if (hasPlaces && groups.some(({ slices }) => slices === 1)) {
    return `${tasks}, and a record goes to those that have its cell or the next to its right or above it.`;
  }
  if (byTerm)
    return `${tasks}, and each term belongs to one of them, so a record goes to the groups of its prefix terms.`;
  return `${tasks}, and the groups${hasPlaces ? ' of one area' : ''} all get the same records, but each finds the partners of only some.`;
}

/**
 * The `lecture` of a job whose `run` returns what `orderTokens` and `findRidPairs` gave it. There are no slides if the
 * records bring their own weights, or if there were too many terms for the driver to keep their text.
 */
export async function stagesLecture(
  _sc: Context,
  _values: unknown,
  { records, pairs }: { records: Records; pairs: RidPairs },
): Promise<Slide[]> {
  const { plan } = pairs;
  const { space, sides } = records;
  const legend = records.legend.value;
  const { counts } = legend.columns;
  if (!plan || plan.ownWeights || counts.length === 0) return [];
  const { d, s, measure, best, grid } = plan;
  return joinLecture({
    ...{ sides, s, measure, best, filters: true },
    records: plainRecords(records).map(described),
    recordsWhere: (isWanted) =>
      plainRecords(records, ({ rid, x, y }, ranks) => isWanted({ key: rid, x, y }, ranks)).map(described),
    pairs: pairs.blocks.flatMap(pairsIn),
    places: space === 'none' ? undefined : { d, cellWidth: grid.cellWidth, km: space === 'globe' },
    termCount: counts.length - 1,
    termAt: (rank) => [wordOf(legend, rank), counts[rank]],
    prefixLength: (record) => prefixOf(rowOf(record), plan),
    groups: {
      name: 'group',
      rule: routingRule(plan, space !== 'none'),
      of: (record) => groupsOf(rowOf(record), plan).map(String),
    },
    fateOf: (a, b) => fateOf(rowOf(a), rowOf(b), plan),
  });
}
