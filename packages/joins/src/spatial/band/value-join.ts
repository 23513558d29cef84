import type { RDD } from 'kindling';
import { batchBytesFor, batchesOf } from '../batches.ts';
import type { Listing } from '../listing.ts';
import { countPairs, type Kernel, listPairs, Matches, type Partitions } from '../matches.ts';
import { type Rows, toTargets } from '../rows.ts';
import { measureRows, partitionsToFit, sampleRows } from '../survey.ts';
import { Buckets } from './buckets.ts';
import { joinValues } from './sweep.ts';

/** The pairs of a value of each side that differ by less than the width. */
export class ValueJoin extends Matches {
  constructor(
    private readonly first: RDD<Rows>,
    private readonly second: RDD<Rows>,
    private readonly width: number,
  ) {
    super(first.context, [0, 1]);
  }

  async count(): Promise<bigint> {
    return countPairs(this.sc, await this.partition(), this.kernel());
  }

  async list(): Promise<Listing> {
    return listPairs(await this.partition(), this.kernel());
  }

  private async partition(): Promise<Partitions> {
    const { sc, first, second, width } = this;
    const batchBytes = batchBytesFor(sc);

    // 1. Give each partition a run of buckets, with about as many values as any other.
    const buckets = await sc.phase('planning', async () => {
      const values = first === second ? first.cache() : first.cache().union(second.cache());
      const size = await measureRows(values);
      const partitions = partitionsToFit(sc, size);
      const sample = await sampleRows(sc, values, size, partitions);
      return Buckets.through(sample.flat(), width, partitions, sc.parallelism);
    });

    // 2. A value of the first side goes to one partition, so no pair is found twice. Its partners are copied there.
    const route = (values: RDD<Rows>, copied: boolean): RDD<Rows> =>
      toTargets(
        values.mapPartitions((blocks) => buckets.route(batchesOf(blocks, batchBytes), copied)),
        buckets.partitions,
      );
    const [routed, copies] = await sc.phase('routing', () => [route(first, false), route(second, true)]);
    return (use) => routed.zipPartitions(copies, use);
  }

  /** 3. Sort both sides, and slide the band along the second. */
  private kernel(): Kernel {
    const [width, batchBytes] = [this.width, batchBytesFor(this.sc)];
    return (first, second, task) => joinValues(first, second, width, batchBytes, task);
  }
}
