import { hashKey } from './hash.ts';
import { compareKeys } from './order.ts';

/**
 * Numbers the distinct keys 0, 1, 2, … as they come. Unlike a `Map`, it holds keys equal by value.
 * The keyed steps use `KeyTable`, which does the same faster.
 */
export class KeyIndex<K> {
  readonly keys: K[] = [];
  /** For each hash, the last key that has it, and for each key, the one before it with the same hash. */
  private readonly lastWithHash = new Map<number, number>();
  private readonly earlier: number[] = [];

  /** The key's number, or -1. */
  find(key: K, hash = hashKey(key)): number {
    let number = this.lastWithHash.get(hash) ?? -1;
    while (number >= 0 && compareKeys(this.keys[number], key) !== 0) number = this.earlier[number];
    return number;
  }

  /** The key's number. A new key gets the next one. */
  add(key: K, hash = hashKey(key)): number {
    const found = this.find(key, hash);
    if (found >= 0) return found;
    this.earlier.push(this.lastWithHash.get(hash) ?? -1);
    this.lastWithHash.set(hash, this.keys.length);
    return this.keys.push(key) - 1;
  }
}
