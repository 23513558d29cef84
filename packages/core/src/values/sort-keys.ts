// Comparing keys is slow: each comparison follows pointers to two strings or arrays. So keys are first radix-sorted
// by 32 bits that keep their order, and compared only where those bits tie.
import { compareKeys } from './order.ts';
import { radixSort } from './radix-sort.ts';

/** Ties this short are cheaper to finish by comparing. */
const FEW = 4;
const MAX_LEVELS = 12;

/** Gives a key's 32 bits at one level. Keys that tie at all earlier levels are ordered by them, or tie again. */
type Digit = (key: never, level: number) => number;

const double = new Float64Array(1);
const halves = new Uint32Array(double.buffer);

/** The bits of a double order as the numbers do, once negatives are inverted and the sign is flipped. */
function numberDigit(value: number, level: number): number {
  if (level > 1) return 0;
  if (Number.isNaN(value)) return 0xffffffff;
  double[0] = value + 0; // -0 becomes 0
  const half = halves[1 - level];
  return value < 0 ? ~half : level === 0 ? half | 0x80000000 : half;
}

/** Four Latin-1 characters to a level. */
function narrowStringDigit(text: string, level: number): number {
  let digit = 0;
  for (let i = 4 * level; i < 4 * level + 4; i++) digit = (digit << 8) | (i < text.length ? text.charCodeAt(i) : 0);
  return digit;
}

function wideStringDigit(text: string, level: number): number {
  return ((text.charCodeAt(2 * level) || 0) << 16) | (text.charCodeAt(2 * level + 1) || 0);
}

/** What leads each key (itself, or an array's first element), and its digits, if all are numbers or all strings. */
function leadersOf(keys: unknown[]): [leaders: unknown[], digit: Digit] | undefined {
  const leaders = keys.every(Array.isArray) ? keys.map((key) => key[0]) : keys;
  if (leaders.every((leader) => typeof leader === 'number')) return [leaders, numberDigit];
  if (!leaders.every((leader) => typeof leader === 'string')) return undefined;
  return [leaders, leaders.some((leader) => /[^\0-\xff]/.test(leader)) ? wideStringDigit : narrowStringDigit];
}

/** The positions of the keys in sorted order. Equal keys stay in the order in which they came. */
export function sortedOrder(keys: unknown[], ascending: boolean): Uint32Array {
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  const direction = ascending ? 1 : -1;
  const compare = (a: number, b: number): number => direction * compareKeys(keys[a], keys[b]) || a - b;
  const [leaders, digit] = leadersOf(keys) ?? [];
  if (!leaders || !digit) return order.sort(compare);

  const digits = new Uint32Array(keys.length);
  const columns = { order, digits };
  const spare = { order: new Uint32Array(keys.length), digits: new Uint32Array(keys.length) };
  const flip = ascending ? 0 : -1;
  const sortRange = (start: number, end: number, level: number): void => {
    if (end - start <= FEW) return insertionSort(order, start, end, compare);
    // Equal keys, above all, which no digit would ever tell apart.
    if (isInOrder(order, start, end, compare)) return;
    if (level === MAX_LEVELS) return void order.subarray(start, end).sort(compare);
    for (let i = start; i < end; i++) digits[i] = digit(leaders[order[i]] as never, level) ^ flip;
    radixSort(columns, spare, start, end);
    for (let from = start, to = start; from < end; from = to) {
      while (to < end && digits[to] === digits[from]) to++;
      if (to - from > 1) sortRange(from, to, level + 1);
    }
  };
  sortRange(0, keys.length, 0);
  return order;
}

function isInOrder(order: Uint32Array, start: number, end: number, compare: (a: number, b: number) => number): boolean {
  for (let i = start + 1; i < end; i++) if (compare(order[i - 1], order[i]) > 0) return false;
  return true;
}

function insertionSort(
  order: Uint32Array,
  start: number,
  end: number,
  compare: (a: number, b: number) => number,
): void {
  for (let i = start + 1; i < end; i++) {
    const item = order[i];
    let place = i;
    for (; place > start && compare(order[place - 1], item) > 0; place--) order[place] = order[place - 1];
    order[place] = item;
  }
}
