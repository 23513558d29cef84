import type { Pair } from '../model/partitioner.ts';
import { type Batches, generateBatches } from '../values/batches.ts';
import { decodeRecords, type EncodedRecords } from '../values/record-reader.ts';
import { sizeOfAll } from '../values/size.ts';
import { orderByComparing, SortKeys } from '../values/sort-keys.ts';
import { EncodedPairs } from './encoded-pairs.ts';
import { isFullFrame } from './frame-writer.ts';
import { HeldPairs } from './held-pairs.ts';
import type { PairBatch } from './pair-batch.ts';

/** The radix sort's own arrays. */
const BYTES_PER_KEY = 16;

/** As many pairs as a sort can hold at once. */
export class SortLoad {
  private pairs = new HeldPairs();
  private sortKeys = new SortKeys();
  private plainKeyBytes = 0;

  constructor(
    private readonly ascending: boolean,
    private readonly by?: (key: never) => unknown,
  ) {}

  get bytes(): number {
    return this.pairs.bytes + this.sortKeys.heldBytes + this.plainKeyBytes + this.pairs.count * BYTES_PER_KEY;
  }

  add(batch: PairBatch): void {
    const keys = this.keysOf(batch);
    this.sortKeys.add(keys);
    if (!this.sortKeys.complete || !(batch instanceof EncodedPairs)) this.plainKeyBytes += sizeOfAll(keys);
    this.pairs.add(batch);
  }

  /** Gives the pairs in order, and is then empty. */
  takeSorted(): Batches<Pair> {
    const { pairs, sortKeys, ascending } = this;
    [this.pairs, this.sortKeys, this.plainKeyBytes] = [new HeldPairs(), new SortKeys(), 0];
    const order = sortKeys.complete
      ? sortKeys.order(ascending)
      : orderByComparing(
          pairs.batches.flatMap((batch) => this.keysOf(batch)),
          ascending,
        );
    if (pairs.isEncoded)
      return new SortedPairs(pairs.arrangeEncoded(ranksOf(order, pairs.batches), order.length, 'pairs'));
    const keys = pairs.batches.flatMap((batch) => batch.keys());
    const values = pairs.batches.flatMap((batch) => batch.values());
    return generateBatches(order.length, (i) => [keys[order[i]], values[order[i]]]);
  }

  private keysOf(batch: PairBatch): unknown[] {
    const { by } = this;
    return by ? batch.keys().map((key) => by(key as never)) : batch.keys();
  }
}

/** For each batch, the place of each of its pairs in the order. */
function ranksOf(order: Uint32Array, batches: PairBatch[]): Int32Array[] {
  const ranks = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  let end = 0;
  return batches.map(({ length }) => ranks.subarray(end, (end += length)));
}

/** Sorted pairs that are still encoded, so that they can be spilled as they are. */
export class SortedPairs implements Iterable<Pair[]> {
  constructor(private readonly records: EncodedRecords) {}

  /** The pairs, a frame's worth at a time. */
  *encoded(): Iterable<EncodedRecords> {
    const { words, shapes } = this.records;
    for (let start = 0, end = 0; start < words.length; start = end) {
      let count = 0;
      for (; end < words.length && !isFullFrame(count, end - start); count++) end += words[end] >>> 4;
      yield { count, words: words.subarray(start, end), shapes };
    }
  }

  *[Symbol.iterator](): Iterator<Pair[]> {
    for (const records of this.encoded()) yield decodeRecords(records) as Pair[];
  }
}
