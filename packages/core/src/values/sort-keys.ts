// Comparing keys is slow: each comparison follows pointers to two strings or arrays. So each key is written as bytes
// that are ordered as `compareKeys` orders the keys, and those are radix-sorted, four bytes at a time.
import { MAX_DEPTH } from './kinds.ts';
import { compareKeys, KINDS } from './order.ts';
import { type Columns, radixSort } from './radix-sort.ts';
import { CONSTANTS } from './tokens.ts';
import { LONG_STRING, WordBuffer } from './word-buffer.ts';

/** Ends a string or an array, and is less than anything that could go on in its place. */
const END = 0;
/** The first byte of a key is its kind's rank, with room for `END` and for the two booleans. */
const leadOf = (kind: number): number => 2 * kind + 1;
const CONSTANT_LEADS = [leadOf(KINDS.undefined), leadOf(KINDS.null), leadOf(KINDS.boolean), leadOf(KINDS.boolean) + 1];

const ESCAPED = /[^\x20-\x7f]/;

/** The keys of a sort, as bytes. Each starts with a word that holds its position. No key's bytes begin with all those of another. */
export class SortKeys extends WordBuffer {
  private readonly starts = new WordBuffer();
  /** False once a key has come that has no bytes, such as an object. The keys must then be compared. */
  complete = true;

  get heldBytes(): number {
    return 4 * (this.length + this.starts.length);
  }

  clear(): void {
    this.length = this.starts.length = 0;
    this.complete = true;
  }

  add(keys: unknown[]): void {
    const { starts } = this;
    starts.reserve(keys.length + 1);
    for (let i = 0; i < keys.length && this.complete; i++) {
      const start = this.length;
      this.reserve(1);
      this.words[start] = starts.length;
      let end = this.write(keys[i], 4 * start + 4, 0);
      while (end % 4 !== 0) this.bytes[end++] = 0;
      this.length = end / 4;
      starts.words[starts.length++] = start;
    }
  }

  /** The positions of the keys in sorted order. Equal keys stay in the order in which they came. */
  order(ascending: boolean): Uint32Array {
    const { words, starts } = this;
    const count = starts.length;
    starts.words[count] = this.length;
    // While it is sorted, the order holds where each key starts, which saves a look-up for each digit.
    const columns = { order: new Uint32Array(starts.words.subarray(0, count)), digits: new Uint32Array(count) };
    const spare = { order: new Uint32Array(count), digits: new Uint32Array(count) };
    const { order } = columns;
    // Ranges whose keys agree before the word `level`, as start, end and level.
    const ties = count > 1 ? [0, count, 1] : [];
    while (ties.length > 0) {
      const level = ties.pop()!;
      const end = ties.pop()!;
      const start = ties.pop()!;
      const areEqual = order[start] + level === starts.words[words[order[start]] + 1];
      if (areEqual) continue;
      readDigits(words, level, ascending ? 0 : -1, columns, start, end);
      radixSort(columns, spare, start, end);
      findTies(columns.digits, start, end, level + 1, ties);
    }
    for (let i = 0; i < count; i++) order[i] = words[order[i]];
    return order;
  }

  /** Writes a key from byte `at` on, and returns where it ends. */
  private write(key: unknown, at: number, depth: number): number {
    if (typeof key === 'string') return this.writeText(key, at);
    if (typeof key === 'number') return this.writeDouble(KINDS.number, key, at);
    if (key instanceof Date) return this.writeDouble(KINDS.date, key.getTime(), at);
    if (Array.isArray(key) && depth < MAX_DEPTH) {
      this.roomFor(at, 1)[at++] = leadOf(KINDS.array);
      for (let i = 0; i < key.length && this.complete; i++) at = this.write(key[i], at, depth + 1);
      this.roomFor(at, 1)[at] = END;
      return at + 1;
    }
    const constant = CONSTANTS.indexOf(key as undefined);
    if (constant < 0) this.complete = false;
    this.roomFor(at, 1)[at] = CONSTANT_LEADS[constant];
    return at + 1;
  }

  /** Most of ASCII stands for itself. Any other code takes three bytes, of which the first is less or greater. */
  private writeText(text: string, at: number): number {
    const isCopied = text.length >= LONG_STRING && !ESCAPED.test(text);
    const bytes = this.roomFor(at, 2 + (isCopied ? 1 : 3) * text.length);
    bytes[at++] = leadOf(KINDS.string);
    if (isCopied) at += bytes.write(text, at, text.length, 'latin1');
    for (let i = 0; i < text.length && !isCopied; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code > 0x7f) {
        bytes[at++] = code < 0x20 ? 1 : 0x80;
        bytes[at++] = code >>> 8;
      }
      bytes[at++] = code;
    }
    bytes[at] = END;
    return at + 1;
  }

  /** The bits of a double order as the numbers do, once negatives are inverted and the others' sign is flipped. */
  private writeDouble(kind: number, value: number, at: number): number {
    const bytes = this.roomFor(at, 9);
    bytes[at++] = leadOf(kind);
    // Adding 0 turns -0 into 0.
    this.view.setFloat64(at, value + 0);
    if (value !== value) bytes.fill(0xff, at, at + 8);
    else if (value >= 0) bytes[at] |= 0x80;
    else for (let i = at; i < at + 8; i++) bytes[i] = ~bytes[i];
    return at + 8;
  }

  private roomFor(at: number, count: number): Buffer {
    this.length = (at + 3) >>> 2;
    this.reserve(1 + (count >>> 2));
    return this.bytes;
  }
}

/** Reads one word of each key in the range, with its first byte highest. */
function readDigits(
  words: Int32Array,
  level: number,
  flip: number,
  { order, digits }: Columns,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) {
    const word = words[order[i] + level];
    digits[i] = ((word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24)) ^ flip;
  }
}

function findTies(digits: Uint32Array, start: number, end: number, level: number, ties: number[]): void {
  for (let from = start, to = start; from < end; from = to) {
    while (to < end && digits[to] === digits[from]) to++;
    if (to - from > 1) ties.push(from, to, level);
  }
}

function positions(count: number): Uint32Array {
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  return order;
}

/** What `SortKeys` gives, the plain way. */
export function orderByComparing(keys: unknown[], ascending: boolean): Uint32Array {
  const direction = ascending ? 1 : -1;
  return positions(keys.length).sort((a, b) => direction * compareKeys(keys[a], keys[b]) || a - b);
}
