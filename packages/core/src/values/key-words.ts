// Keys as words, such that two keys are equal by value exactly when their words are the same. Strings and integers
// get the words that they have in a frame, so that a key which arrives in one need not be decoded to be looked up.
import { scramble } from './hash.ts';
import { isDate, isPlainObject, MAX_DEPTH } from './kinds.ts';
import { classOfKey, keyRefusal } from './order.ts';
import { isSameList } from './shapes.ts';
import { CONSTANTS, Tag } from './tokens.ts';
import { WordBuffer } from './word-buffer.ts';

/** Some keys. Key `i` is `words[starts[i] .. ends[i])`. No key's words begin with all those of another. */
export interface KeyWords {
  words: Int32Array;
  starts: Int32Array;
  ends: Int32Array;
}

/** A batch of keys, which are decoded only if they are needed. */
export interface KeyBatch {
  keyWords(): KeyWords;
  keyAt(index: number): unknown;
}

/** An object's field names, as they came and sorted. A number stands for the sorted ones, while there are numbers left. */
interface FieldList {
  names: string[];
  sorted: string[];
  number?: number;
}

const MAX_NUMBERED_LISTS = 1024;
const listNumbers = new Map<string, number>();

function fieldListOf(names: string[]): FieldList {
  const sorted = names.toSorted();
  const text = JSON.stringify(sorted);
  if (!listNumbers.has(text) && listNumbers.size < MAX_NUMBERED_LISTS) listNumbers.set(text, listNumbers.size);
  return { names, sorted, number: listNumbers.get(text) };
}

/** Its words mean the same only within one thread. */
export class KeyWriter extends WordBuffer {
  /** For each depth, the fields of the last object. The next one mostly has the same. */
  private readonly lastLists: FieldList[] = [];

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
      this.writeToken(Tag.Packed, 1);
      this.writeString(kind.name);
      this.writeFields(kind.fieldsOf(key), depth + 1);
    }
  }

  private writeFields(key: Record<string, unknown>, depth: number): void {
    const names = Object.keys(key);
    let list = this.lastLists[depth];
    if (!list || !isSameList(list.names, names)) list = this.lastLists[depth] = fieldListOf(names);
    const { sorted, number } = list;
    if (number !== undefined) this.writeToken(Tag.Shaped, number);
    else this.writeToken(Tag.Fields, names.length);
    for (let i = 0; i < sorted.length; i++) {
      if (number === undefined) this.writeString(sorted[i]);
      this.write(key[sorted[i]], depth);
    }
  }
}

export function hashWords(words: Int32Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ words[at], 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return scramble(hash);
}
