// Keys as words, such that two keys are equal by value exactly when their words are the same. Strings and integers
// get the words that they have in a frame, so that a key which arrives in one need not be decoded to be looked up.
import { scramble } from './hash.ts';
import { isDate, isPlainObject, MAX_DEPTH } from './kinds.ts';
import { classOfKey, keyRefusal } from './order.ts';
import { CONSTANTS, Tag } from './tokens.ts';
import { WordBuffer } from './word-buffer.ts';

/** Some keys. Key `i` is `words[starts[i] .. ends[i])`. No key's words begin with all those of another. */
export interface KeyWords {
  words: Int32Array;
  starts: Int32Array;
  ends: Int32Array;
}

export class KeyWriter extends WordBuffer {
  /** The fields of the last object, as they came and sorted. The next one mostly has the same. */
  private lastFields = { names: [] as string[], sorted: [] as string[] };

  write(key: unknown, depth: number): void {
    if (typeof key === 'string') this.writeString(key);
    // Adding 0 turns -0 into 0, and NaN has many patterns of bits.
    else if (typeof key === 'number' && key === key) this.writeNumber(key + 0);
    else this.writeOther(key, depth);
  }

  private writeOther(key: unknown, depth: number): void {
    if (typeof key === 'function' || typeof key === 'symbol' || depth > MAX_DEPTH) throw keyRefusal(key, depth);
    if (Array.isArray(key)) {
      this.writeToken(Tag.Array, key.length);
      for (let i = 0; i < key.length; i++) this.write(key[i], depth + 1);
    } else if (typeof key === 'bigint') {
      this.writeToken(Tag.Packed, 0);
      this.writeString(key.toString(32));
    } else if (typeof key !== 'object' || key === null) {
      this.writeToken(Tag.Constant, typeof key === 'number' ? CONSTANTS.length : CONSTANTS.indexOf(key as undefined));
    } else if (isPlainObject(key)) {
      this.writeFields(key, depth + 1);
    } else if (isDate(key)) {
      this.writeToken(Tag.Date, 0);
      this.write(key.getTime(), depth);
    } else {
      const kind = classOfKey(key);
      this.writeToken(Tag.Shaped, 0);
      this.writeString(kind.name);
      this.writeFields(kind.fieldsOf(key), depth + 1);
    }
  }

  private writeFields(key: Record<string, unknown>, depth: number): void {
    const names = Object.keys(key);
    const last = this.lastFields.names;
    if (names.length !== last.length || names.some((name, i) => name !== last[i])) {
      this.lastFields = { names, sorted: names.toSorted() };
    }
    this.writeToken(Tag.Fields, names.length);
    for (const name of this.lastFields.sorted) {
      this.writeString(name);
      this.write(key[name], depth);
    }
  }
}

/** No two keys of one word hash alike, since each step of the hash can be undone. */
export function hashesOf({ words, starts, ends }: KeyWords): Int32Array {
  const hashes = new Int32Array(starts.length);
  for (let i = 0; i < hashes.length; i++) {
    let hash = 0;
    for (let at = starts[i], end = ends[i]; at < end; at++) {
      hash = Math.imul(hash ^ words[at], 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    hashes[i] = scramble(hash);
  }
  return hashes;
}
