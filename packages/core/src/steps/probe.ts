import type { Pair } from '../model/partitioner.ts';
import type { Groups } from '../spill/held-pairs.ts';
import type { PairBatch } from '../spill/pair-batch.ts';
import { BATCH_RECORDS } from '../values/batches.ts';

/** Joins one batch of the left side. One pair may have any number of partners, so the result comes in batches. */
export class Probe {
  private readonly keys: unknown[];
  private readonly lefts: unknown[];
  /** The partners that pair `i` has yet to meet are `rights.values[from[i] .. to[i])`. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private next = 0;
  /** Kept only so that the compiler does not drop the reads that warm the cache. */
  protected touched = 0;

  constructor(
    batch: PairBatch,
    readonly keyNumbers: Int32Array,
    private readonly rights: Groups,
    private readonly keepsUnmatched: boolean,
  ) {
    this.keys = batch.keys();
    this.lefts = batch.values();
    this.from = new Int32Array(batch.length);
    this.to = new Int32Array(batch.length);
    this.findPartners();
  }

  get isDone(): boolean {
    return this.next === this.lefts.length;
  }

  nextBatch(): Pair[] {
    const { keys, lefts, from, to, keyNumbers } = this;
    const { values } = this.rights;
    const joined: Pair[] = [];
    for (let i = this.next; i < lefts.length; this.next = ++i) {
      if (keyNumbers[i] < 0 && this.keepsUnmatched) joined.push([keys[i], [lefts[i], null]]);
      while (from[i] < to[i]) {
        if (joined.length >= BATCH_RECORDS) return joined;
        joined.push([keys[i], [lefts[i], values[from[i]++]]]);
      }
    }
    return joined;
  }

  /** As in `KeyTable`: short loops let the processor fetch many partners at once. */
  private findPartners(): void {
    const { keyNumbers, from, to } = this;
    const { starts, values } = this.rights;
    for (let i = 0; i < from.length; i++) {
      if (keyNumbers[i] < 0) continue;
      from[i] = starts[keyNumbers[i]];
      to[i] = starts[keyNumbers[i] + 1];
    }
    let touched = 0;
    for (let i = 0; i < from.length; i++) if (from[i] < to[i] && typeof values[from[i]] === 'string') touched++;
    this.touched = touched;
  }
}
