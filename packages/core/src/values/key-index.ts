import { hashKey } from './hash.ts';
import { compareKeys } from './order.ts';
import { sizeOfAll } from './size.ts';

/** V8 keeps a substring this long as a pointer into its parent, so one key could hold a whole chunk of input. */
const SLICED_LENGTH = 13;
const detach = (text: string): string => ` ${text}`.slice(1);

const isInt32 = (key: unknown): boolean => typeof key === 'number' && (key | 0) === key;

/** Numbers the distinct keys 0, 1, 2, … as they come. Unlike a `Map`, it holds keys equal by value. */
export class KeyIndex<K> {
  readonly keys: K[] = [];
  /** Open addressing. A slot is two integers: a key's hash, and its number plus one (0 when the slot is free). */
  private slots = new Int32Array(2 * 16);
  /** No two 32-bit integers hash alike, so while there are no other keys, a key need not be fetched to compare it. */
  private onlyInt32 = true;
  /** Kept only so that the compiler does not drop the reads of `warmUp`. */
  protected touched = 0;

  get bytes(): number {
    return this.slots.byteLength + sizeOfAll(this.keys);
  }

  /** The key's number, or -1. */
  find(key: K, hash = hashKey(key)): number {
    return this.slots[this.slotOf(key, hash) + 1] - 1;
  }

  /** The key's number. A new key gets the next one. */
  add(key: K, hash = hashKey(key)): number {
    const slot = this.slotOf(key, hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    const count = this.keys.push(typeof key === 'string' && key.length >= SLICED_LENGTH ? (detach(key) as K) : key);
    this.onlyInt32 &&= isInt32(key);
    this.slots[slot] = hash;
    this.slots[slot + 1] = count;
    if (count * 4 > this.slots.length) this.grow();
    return count - 1;
  }

  /** Turns the hashes of these pairs' keys into the keys' numbers, in place. */
  number(pairs: (readonly [K, unknown])[], hashes: Int32Array, unknownKeys: 'add' | 'find'): Int32Array {
    this.warmUp(hashes);
    if (unknownKeys === 'add') for (let i = 0; i < pairs.length; i++) hashes[i] = this.add(pairs[i][0], hashes[i]);
    else for (let i = 0; i < pairs.length; i++) hashes[i] = this.find(pairs[i][0], hashes[i]);
    return hashes;
  }

  /**
   * A look-up in a large table mostly waits for memory. These loops are so short that the
   * processor waits for many slots and keys at once, and the look-ups then find them in its cache.
   */
  private warmUp(hashes: Int32Array): void {
    const { slots, keys } = this;
    if (keys.length < 4096) return;
    const mask = slots.length - 2;
    let touched = 0;
    for (let i = 0; i < hashes.length; i++) touched |= slots[((hashes[i] << 1) & mask) + 1];
    for (let i = 0; i < hashes.length && !this.onlyInt32; i++) {
      const slot = (hashes[i] << 1) & mask;
      if (slots[slot] === hashes[i] && typeof keys[slots[slot + 1] - 1] === 'string') touched++;
    }
    this.touched = touched;
  }

  private slotOf(key: K, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 2;
    const hashDecides = this.onlyInt32 && isInt32(key);
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0) return slot;
      if (slots[slot] !== hash) continue;
      if (hashDecides || keys[entry - 1] === key || compareKeys(keys[entry - 1], key) === 0) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
