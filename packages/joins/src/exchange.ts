// How blocks move between tasks, and to the driver.
import type { Context, RDD } from 'kindling';
import { type AnyBlock, copyParcel, type Parcel, summaries, type SummaryOf, targetOf } from './blocks.ts';
import { showNothing } from './similarity/lesson/show.ts';

/** Sends each parcel to its partition. From one partition to one that takes no shuffle, and so no new stage. */
export function exchange<P extends Parcel>(parcels: RDD<P>, partitions: number): RDD<P> {
  if (partitions === 1 && parcels.getNumPartitions() === 1) return parcels.map(copyParcel);
  return parcels.shuffle(targetOf, partitions);
}

/** Computes an RDD, and brings the summary of each partition to the driver. */
export function summariesOf<B extends AnyBlock>(blocks: RDD<B>, name: string): Promise<SummaryOf<B>[]> {
  return inFewPartitions(blocks.context, blocks, 32)
    .mapPartitions(summaries)
    .setName(name)
    .showAs(showNothing)
    .collect();
}

/** Lets each task read up to `together` partitions, as long as that leaves no thread without one. */
export function inFewPartitions<T>(sc: Context, rdd: RDD<T>, together: number): RDD<T> {
  const rounds = Math.ceil(rdd.getNumPartitions() / together / sc.parallelism);
  const partitions = Math.max(sc.defaultPartitions, rounds * sc.parallelism);
  return partitions < rdd.getNumPartitions() ? rdd.coalesce(partitions) : rdd;
}
