import { scramble } from './hash.ts';
import { KeyList } from './key-list.ts';
import { hashWords, type KeyBatch, type KeyWords } from './key-words.ts';
import { Tag } from './tokens.ts';
import { WordBuffer } from './word-buffer.ts';

/** A table with fewer keys than this fits the processor's cache. */
const CACHED_KEYS = 4096;
const MAX_DIRECT = 2 ** 21;

/** No token is 0, which marks a free slot, and none is this, which marks the stub of a long key. */
const LONG = 15;
const SHORT_WORDS = 3;

const hashOfStub = (a: number, b: number, c: number): number =>
  scramble(Math.imul(scramble(Math.imul(a, 0x9e3779b1) ^ b), 0x5bd1e995) ^ c);

/** Numbers the distinct keys 0, 1, 2, … as `KeyIndex` does, but a batch at a time, and by comparing their words. */
export class KeyTable {
  readonly keys = new KeyList();
  /**
   * Open addressing. A slot is four words: a key's stub, and its number. The stub of a key of up to three words, such
   * as a number or a string of 8 characters, is those words, so that one read from memory settles a look-up. That of
   * a longer key is `LONG`, its hash, and the place of its words in `keys`.
   */
  private slots = new Int32Array(4 * 64);
  private usedSlots = 0;
  private longKeys = 0;
  /** A whole number below `directLimit` needs no slot. Its key's number plus one is at that index here. */
  private direct = new Int32Array(0);
  private readonly directLimit: number;
  /** Kept only so that the compiler does not drop the reads of `warmUp`. */
  protected touched = 0;

  /** `memory` is what the whole task may hold. */
  constructor(memory: number) {
    this.directLimit = Math.min(MAX_DIRECT, Math.floor(memory / 64));
  }

  get bytes(): number {
    return this.slots.byteLength + this.direct.byteLength + this.keys.heldBytes;
  }

  /** The number of each key. One that is unknown gets the next number, or with `find` -1. */
  number(batch: KeyBatch, unknownKeys: 'add' | 'find'): Int32Array {
    const keyWords = batch.keyWords();
    const { words, starts } = keyWords;
    const adds = unknownKeys === 'add';
    const numbers = new Int32Array(starts.length);
    let stubs: Int32Array | undefined;
    for (let i = 0; i < numbers.length; i++) {
      const token = words[starts[i]];
      if ((token & 15) === Tag.Integer && token >>> 4 < this.directLimit) {
        numbers[i] = this.numberDirectly(token >>> 4, adds, batch, i);
        continue;
      }
      stubs ??= this.warmUp(stubsOf(keyWords), numbers.length);
      const slot = this.slotOf(stubs, keyWords, i);
      if (this.slots[slot] !== 0) numbers[i] = this.slots[slot + 3];
      else numbers[i] = adds ? this.add(slot, batch, stubs, keyWords, i) : -1;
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
    this.keys.addOther(key === 0 ? batch.keyAt(index) : key);
    return (this.direct[key] = this.keys.count) - 1;
  }

  /** The slot that has key `i`, or the free one where it belongs. */
  private slotOf(stubs: Int32Array, keyWords: KeyWords, i: number): number {
    const { slots } = this;
    const mask = slots.length - 4;
    const a = stubs[4 * i];
    const b = stubs[4 * i + 1];
    const c = stubs[4 * i + 2];
    for (let slot = (stubs[4 * i + 3] << 2) & mask; ; slot = (slot + 4) & mask) {
      if (((slots[slot] ^ a) | (slots[slot + 1] ^ b)) !== 0) {
        if (slots[slot] === 0) return slot;
      } else if (a === LONG ? this.holdsAt(slots[slot + 2], keyWords, i) : slots[slot + 2] === c) return slot;
    }
  }

  private holdsAt(place: number, { words, starts, ends }: KeyWords, i: number): boolean {
    const held = this.keys.words;
    for (let at = starts[i], end = ends[i]; at < end; at++) if (held[place++] !== words[at]) return false;
    return true;
  }

  private add(slot: number, batch: KeyBatch, stubs: Int32Array, { words, starts, ends }: KeyWords, i: number): number {
    const { slots, keys } = this;
    const isLong = stubs[4 * i] === LONG;
    const number = keys.count;
    slots[slot] = stubs[4 * i];
    slots[slot + 1] = stubs[4 * i + 1];
    slots[slot + 2] = isLong ? keys.length : stubs[4 * i + 2];
    slots[slot + 3] = number;
    keys.add(batch, i, words, starts[i], ends[i]);
    if (isLong) this.longKeys++;
    if (++this.usedSlots > slots.length / 7) this.grow();
    return number;
  }

  /**
   * A look-up in a large table mostly waits for memory. These loops are so short that the
   * processor waits for many slots and keys at once, and the look-ups then find them in its cache.
   */
  private warmUp(stubs: Int32Array, count: number): Int32Array {
    if (this.usedSlots < CACHED_KEYS) return stubs;
    const { slots, keys } = this;
    const mask = slots.length - 4;
    let touched = 0;
    for (let i = 0; i < count; i++) touched |= slots[(stubs[4 * i + 3] << 2) & mask];
    for (let i = 0; i < count && this.longKeys > CACHED_KEYS; i++) {
      const slot = (stubs[4 * i + 3] << 2) & mask;
      // Place 0 for any slot but a long key's, with no branch to guess wrong.
      touched |= keys.words[slots[slot + 2] & -Number(slots[slot] === LONG)];
    }
    this.touched = touched;
    return stubs;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const mask = slots.length - 4;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      const hash = old[from] === LONG ? old[from + 1] : hashOfStub(old[from], old[from + 1], old[from + 2]);
      let slot = (hash << 2) & mask;
      while (slots[slot] !== 0) slot = (slot + 4) & mask;
      for (let word = 0; word < 4; word++) slots[slot + word] = old[from + word];
    }
  }
}

const sharedStubs = new WordBuffer();

/** Four words for each key: its stub and its hash. They are valid until the next call. */
function stubsOf({ words, starts, ends }: KeyWords): Int32Array {
  sharedStubs.reserve(4 * starts.length);
  const stubs = sharedStubs.words;
  for (let i = 0; i < starts.length; i++) {
    const start = starts[i];
    const end = ends[i];
    if (end - start > SHORT_WORDS) {
      stubs[4 * i] = LONG;
      stubs[4 * i + 1] = stubs[4 * i + 3] = hashWords(words, start, end);
      continue;
    }
    // A key of one or two words repeats its last.
    const first = (stubs[4 * i] = words[start]);
    const middle = (stubs[4 * i + 1] = words[(start + end) >>> 1]);
    const last = (stubs[4 * i + 2] = words[end - 1]);
    stubs[4 * i + 3] = hashOfStub(first, middle, last);
  }
  return stubs;
}
