import { hashesOf, type KeyWords } from './key-words.ts';
import { sizeOfAll } from './size.ts';
import { Tag } from './tokens.ts';
import { WordBuffer } from './word-buffer.ts';

/** A batch of keys, which are decoded only if they are new. */
export interface KeyBatch {
  keyWords(): KeyWords;
  keyAt(index: number): unknown;
}

/** V8 keeps a substring this long as a pointer into its parent, so one key could hold a whole chunk of input. */
const SLICED_LENGTH = 13;
const detach = (key: unknown): unknown =>
  typeof key === 'string' && key.length >= SLICED_LENGTH ? ` ${key}`.slice(1) : key;

/** A table with fewer keys than this fits the processor's cache. */
const CACHED_KEYS = 4096;
const MAX_DIRECT = 2 ** 21;

/** Numbers the distinct keys 0, 1, 2, … as `KeyIndex` does, but a batch at a time, and by comparing their words. */
export class KeyTable {
  readonly keys: unknown[] = [];
  /**
   * Open addressing. A slot is a key's hash and an entry, which is 0 while the slot is free. A key of one word is
   * known by its hash, and its entry is its number plus one. Any other's is `~place`, where it stands in `longKeys`.
   */
  private slots = new Int32Array(2 * 64);
  private hashed = 0;
  /** For each longer key, its number and then its words. */
  private readonly longKeys = new WordBuffer();
  /** Kept only so that the compiler does not drop the reads of `warmUp`. */
  protected touched = 0;

  /** A whole number below `directLimit` is not hashed: its entry is at that index here. */
  private direct = new Int32Array(0);
  private readonly directLimit: number;

  /** `memory` is what the whole task may hold. */
  constructor(memory: number) {
    this.directLimit = Math.min(MAX_DIRECT, Math.floor(memory / 64));
  }

  get bytes(): number {
    return this.slots.byteLength + this.direct.byteLength + 4 * this.longKeys.length + sizeOfAll(this.keys);
  }

  /** The number of each key. One that is unknown gets the next number, or with `find` -1. */
  number(batch: KeyBatch, unknownKeys: 'add' | 'find'): Int32Array {
    const keyWords = batch.keyWords();
    const { words, starts, ends } = keyWords;
    const adds = unknownKeys === 'add';
    const numbers = new Int32Array(starts.length);
    let hashes: Int32Array | undefined;
    for (let i = 0; i < numbers.length; i++) {
      const token = words[starts[i]];
      if ((token & 15) === Tag.Integer && token >>> 4 < this.directLimit) {
        numbers[i] = this.numberDirectly(token >>> 4, adds, batch, i);
        continue;
      }
      hashes ??= this.warmUp(hashesOf(keyWords));
      const slot = this.slotOf(hashes[i], words, starts[i], ends[i]);
      const entry = this.slots[slot + 1];
      if (entry > 0) numbers[i] = entry - 1;
      else if (entry < 0) numbers[i] = this.longKeys.words[~entry];
      else numbers[i] = adds ? this.add(slot, hashes[i], batch.keyAt(i), words, starts[i], ends[i]) : -1;
    }
    return numbers;
  }

  private numberDirectly(key: number, adds: boolean, batch: KeyBatch, index: number): number {
    const entry = key < this.direct.length ? this.direct[key] : 0;
    if (entry !== 0 || !adds) return entry - 1;
    if (key >= this.direct.length) {
      const direct = new Int32Array(Math.min(this.directLimit, 2 * key + 16));
      direct.set(this.direct);
      this.direct = direct;
    }
    // The batch's own key, in case it is -0.
    return (this.direct[key] = this.keys.push(key === 0 ? batch.keyAt(index) : key)) - 1;
  }

  private slotOf(hash: number, words: Int32Array, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0) return slot;
      if (slots[slot] !== hash) continue;
      if (entry > 0 ? end - start === 1 : startsWith(this.longKeys.words, ~entry + 1, words, start, end)) return slot;
    }
  }

  private add(slot: number, hash: number, key: unknown, words: Int32Array, start: number, end: number): number {
    const { slots, longKeys } = this;
    const number = this.keys.push(detach(key)) - 1;
    slots[slot] = hash;
    slots[slot + 1] = end - start === 1 ? number + 1 : ~longKeys.length;
    if (end - start > 1) {
      longKeys.reserve(1);
      longKeys.words[longKeys.length++] = number;
      longKeys.copy(words, start, end);
    }
    if (4 * ++this.hashed > slots.length) this.grow();
    return number;
  }

  /**
   * A look-up in a large table mostly waits for memory. These loops are so short that the
   * processor waits for many slots and keys at once, and the look-ups then find them in its cache.
   */
  private warmUp(hashes: Int32Array): Int32Array {
    if (this.hashed < CACHED_KEYS) return hashes;
    const { slots } = this;
    const { words, length } = this.longKeys;
    const mask = slots.length - 2;
    let touched = 0;
    for (let i = 0; i < hashes.length; i++) touched |= slots[((hashes[i] << 1) & mask) + 1];
    for (let i = 0; i < hashes.length && length > 0; i++) {
      const entry = slots[((hashes[i] << 1) & mask) + 1];
      // Place 0 for any entry but a long key's, with no branch to guess wrong.
      touched |= words[~entry & (entry >> 31)];
    }
    this.touched = touched;
    return hashes;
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

function startsWith(held: Int32Array, at: number, words: Int32Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (held[at++] !== words[i]) return false;
  return true;
}
