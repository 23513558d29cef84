// Stage 2, with weights. Routes each bag by the terms of its weighted prefix, and joins within each group.
import type { Context, RDD } from 'kindling';
import { targetOf } from '../../../blocks.ts';
import { sumOf } from '../../../sizing.ts';
import { BAG_FILTERS, joinBags } from './join-bags.ts';
import { groupsForBags, packBags, ranksAsRead, routeBags, showBags } from './route-bags.ts';
import type { Paired } from '../pair-blocks.ts';
import type { Records } from '../../token-ordering/order-tokens.ts';

export async function findWeightedPairs(
  sc: Context,
  records: Records,
  weights: RDD<number[]>,
  t: number,
): Promise<RDD<Paired>> {
  const { parsed, replies, numbering, legend, count } = records;
  const ranked = parsed
    .zipPartitions(replies, (blocks, numbers, task) => ranksAsRead(blocks, numbers, numbering.value, task))
    .zip(weights)
    .mapPartitions((weighted, task) => packBags(weighted, t, task))
    .setName('bags with their [prefix]')
    .showAs((block) => showBags(block, legend.value))
    .cache();
  const sizes = await ranked.map(({ columns }) => [columns.bytes.length, columns.postedBytes]).collect();

  const groups = groupsForBags(
    sc,
    sumOf(sizes, ([bytes]) => bytes),
    sumOf(sizes, ([, posted]) => posted),
  );
  const funnel = sc.funnel<string>('pairs', ['all pairs', ...BAG_FILTERS]);
  funnel.add('all pairs', (count * Math.max(0, count - 1)) / 2);
  return ranked
    .flatMap((block) => routeBags(block, groups))
    .showAs((parcel) => showBags(parcel, legend.value))
    .shuffle(targetOf, groups)
    .mapPartitions((group, task) => joinBags(group, { t, groups, funnel }, task));
}
