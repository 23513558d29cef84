import { hashKey } from './hash.ts';
import { compareKeys } from './order.ts';
import { sizeOfAll } from './size.ts';

/** V8 keeps a substring this long as a pointer into its parent, so one key could hold a whole chunk of input. */
const SLICED_LENGTH = 13;
const detach = (text: string): string => ` ${text}`.slice(1);

/** Numbers the distinct keys 0, 1, 2, … as they come. Unlike a `Map`, it holds keys equal by value. */
export class KeyIndex<K> {
  readonly keys: K[] = [];
  /** Open addressing. A slot is two integers: a key's hash, and its number plus one (0 when the slot is free). */
  private slots = new Int32Array(2 * 16);

  get bytes(): number {
    return this.slots.byteLength + sizeOfAll(this.keys);
  }

  /** The key's number, or -1. */
  find(key: K): number {
    return this.slots[this.slotOf(key, hashKey(key)) + 1] - 1;
  }

  /** The key's number. A new key gets the next one. */
  add(key: K): number {
    const hash = hashKey(key);
    const slot = this.slotOf(key, hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    const count = this.keys.push(typeof key === 'string' && key.length >= SLICED_LENGTH ? (detach(key) as K) : key);
    this.slots[slot] = hash;
    this.slots[slot + 1] = count;
    if (count * 4 > this.slots.length) this.grow();
    return count - 1;
  }

  private slotOf(key: K, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0) return slot;
      if (slots[slot] === hash && (keys[entry - 1] === key || compareKeys(keys[entry - 1], key) === 0)) return slot;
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
