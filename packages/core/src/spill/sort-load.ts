import type { Pair } from '../model/partitioner.ts';
import { type Batches, generateBatches } from '../values/batches.ts';
import { sizeOfAll } from '../values/size.ts';
import { orderByComparing, SortKeys } from '../values/sort-keys.ts';
import { EncodedPairs } from './encoded-pairs.ts';
import { HeldPairs } from './held-pairs.ts';
import type { PairBatch } from './pair-batch.ts';
import { SortedPairs } from './sorted-pairs.ts';

/** The radix sort's own arrays, and then the places of the sorted pairs. */
const BYTES_PER_KEY = 28;

/** The buffer of the thread's last sort. The collector frees large buffers late, so a new one would stand beside it. */
let spare: WeakRef<SortKeys> | undefined;

function emptySortKeys(): SortKeys {
  const sortKeys = spare?.deref() ?? new SortKeys();
  spare = undefined;
  sortKeys.clear();
  return sortKeys;
}

/** As many pairs as a sort can hold at once. */
export class SortLoad {
  private pairs = new HeldPairs();
  private sortKeys?: SortKeys;
  private plainKeyBytes = 0;

  constructor(
    private readonly ascending: boolean,
    private readonly by?: (key: never) => unknown,
  ) {}

  get bytes(): number {
    return this.pairs.bytes + (this.sortKeys?.heldBytes ?? 0) + this.plainKeyBytes + this.pairs.count * BYTES_PER_KEY;
  }

  add(batch: PairBatch): void {
    const keys = this.keysOf(batch);
    (this.sortKeys ??= emptySortKeys()).add(keys);
    if (!this.sortKeys.complete || !(batch instanceof EncodedPairs)) this.plainKeyBytes += sizeOfAll(keys);
    this.pairs.add(batch);
  }

  /** Gives the pairs in order, and is then empty. */
  takeSorted(): Batches<Pair> {
    const { pairs, sortKeys, ascending } = this;
    if (!sortKeys) return [];
    [this.pairs, this.sortKeys, this.plainKeyBytes] = [new HeldPairs(), undefined, 0];
    const order = sortKeys.complete
      ? sortKeys.order(ascending)
      : orderByComparing(
          pairs.batches.flatMap((batch) => this.keysOf(batch)),
          ascending,
        );
    spare = new WeakRef(sortKeys);
    if (pairs.isEncoded) return new SortedPairs(pairs.batches as EncodedPairs[], pairs.shapes, order);
    const keys = pairs.batches.flatMap((batch) => batch.keys());
    const values = pairs.batches.flatMap((batch) => batch.values());
    return generateBatches(order.length, (i) => [keys[order[i]], values[order[i]]]);
  }

  private keysOf(batch: PairBatch): unknown[] {
    const { by } = this;
    return by ? batch.keys().map((key) => by(key as never)) : batch.keys();
  }
}
