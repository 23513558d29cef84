// Stage 2, with weights. Routes each bag by the terms of its weighted prefix, and joins within each group.
import type { Context, RDD } from 'kindling';
import * as joins from 'kindling/joins';
import { keepPairs, type RidPairs } from '../simjoin/rid-pairs.ts';
import type { Records } from '../simjoin/token-ordering.ts';
import type { Bag } from './bags.ts';

export function findWeightedPairs(sc: Context, records: Records, bags: RDD<Bag>, t: number): Promise<RidPairs> {
  return sc.phase('RID pairs', async () => {
    const { parsed, replies, numbering, legend, count } = records;
    const ranked = parsed
      .zipPartitions(replies, (blocks, numbers, task) => joins.ranksAsRead(blocks, numbers, numbering.value, task))
      .zip(bags.map(([, , weights]) => weights))
      .mapPartitions((weighted, task) => joins.packBags(weighted, t, task))
      .setName('bags with their [prefix]')
      .showAs((block) => joins.showBags(block, legend.value))
      .cache();
    const sizes = await ranked.map(({ columns }) => [columns.bytes.length, columns.postedBytes]).collect();
    bags.unpersist();

    const groups = joins.groupsForBags(
      sc,
      joins.sumOf(sizes, ([bytes]) => bytes),
      joins.sumOf(sizes, ([, posted]) => posted),
    );
    const funnel = sc.funnel<string>('pairs', ['all pairs', ...joins.BAG_FILTERS]);
    funnel.add('all pairs', (count * Math.max(0, count - 1)) / 2);
    const pairs = ranked
      .flatMap((block) => joins.routeBags(block, groups))
      .showAs((parcel) => joins.showBags(parcel, legend.value))
      .shuffle(joins.targetOf, groups)
      .mapPartitions((group, task) => joins.joinBags(group, { t, groups, funnel }, task));
    return keepPairs(pairs, records);
  });
}
