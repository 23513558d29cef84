import { countBelow, RowBuffer, type Rows } from 'kindling/joins';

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

  /** Edges at even steps through a sample. Guests go to all that share a bucket, so no more do than there are threads. */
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
   * The values as a block for each partition. A guest goes to the buckets of `value - width` up to `value + width`.
   * Those are its own and the two beside it, except where rounding puts a partner two away, and no partner lies outside.
   */
  *route(batches: Iterable<Rows>, role: 'home' | 'guest'): Iterable<Rows> {
    const reach = role === 'guest' ? this.width : 0;
    for (const batch of batches) {
      const { numbers } = batch.columns;
      const buffers = Array.from({ length: this.partitions }, () => new RowBuffer(1));
      for (let row = 0; row < batch.rows; row++) {
        const first = countBelow(this.edges, bucketOf(numbers[row] - reach, this.width));
        const last = countBelow(this.edges, bucketOf(numbers[row] + reach, this.width), true);
        if (role === 'home') buffers[first + (row % (last - first + 1))].addRow(batch, row);
        else for (let partition = first; partition <= last; partition++) buffers[partition].addRow(batch, row);
      }
      for (const [partition, buffer] of buffers.entries()) if (buffer.count > 0) yield buffer.take(partition);
    }
  }
}
