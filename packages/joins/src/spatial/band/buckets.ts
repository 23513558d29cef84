import { countBelow } from '../ranked-points.ts';
import { RowBuffer, type Rows } from '../rows.ts';

/** It never falls as the value rises, not even where the quotient is rounded or overflows. 0 / 0 is bucket 0. */
function bucketOf(value: number, width: number): number {
  return Math.floor(value / width) || 0;
}

/**
 * Which partitions the buckets `floor(value / width)` belong to. Partition p has those from `edges[p - 1]` to
 * `edges[p]`, both included. So a bucket at an edge is shared, and a crowded one, which is several edges, more widely.
 */
export class Buckets {
  constructor(
    private readonly width: number,
    private readonly edges: Float64Array,
  ) {}

  /** Edges at even steps through a sample. All that share a bucket get copies, so no more do than there are threads. */
  static through(sample: number[], width: number, partitions: number, threads: number): Buckets {
    const sorted = Float64Array.from(sample, (value) => bucketOf(value, width)).sort();
    const steps = sorted.length === 0 ? 0 : partitions - 1;
    const edges = Float64Array.from(
      { length: steps },
      (_, i) => sorted[Math.floor(((i + 1) * sorted.length) / partitions)],
    );
    const mostRepeats = Math.max(1, threads - 1);
    return new Buckets(
      width,
      edges.filter((edge, i) => edge !== edges[i - mostRepeats]),
    );
  }

  get partitions(): number {
    return this.edges.length + 1;
  }

  /**
   * The values as a block for each partition. A value goes to one partition of its bucket or, if it is `copied`, to all
   * those of the buckets from `value - width` to `value + width`. No partner lies outside them, whatever the rounding.
   */
  *route(batches: Iterable<Rows>, copied: boolean): Iterable<Rows> {
    const reach = copied ? this.width : 0;
    for (const batch of batches) {
      const { numbers } = batch.columns;
      const buffers = Array.from({ length: this.partitions }, () => new RowBuffer(1));
      for (let row = 0; row < batch.rows; row++) {
        const first = countBelow(this.edges, bucketOf(numbers[row] - reach, this.width));
        const last = countBelow(this.edges, bucketOf(numbers[row] + reach, this.width), true);
        if (copied) for (let partition = first; partition <= last; partition++) buffers[partition].addRow(batch, row);
        else buffers[first + (row % (last - first + 1))].addRow(batch, row);
      }
      for (const [partition, buffer] of buffers.entries()) if (buffer.count > 0) yield buffer.take(partition);
    }
  }
}
