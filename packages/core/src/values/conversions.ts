// Common values that have no token of their own are written as a plain value, and made again from it. MessagePack
// would keep them too, but takes about a microsecond for each call.
import { prototypeOf } from './kinds.ts';
import { findsKeysByValue } from './map-by-value.ts';

interface Conversion {
  prototype: object;
  /** Undefined to leave this one to MessagePack. */
  toPlain(value: never): unknown;
  fromPlain(plain: never): unknown;
}

/** A longer typed array repays the call, and its bytes are copied whole. */
const SHORT_ARRAY = 32;

function numbersOf(array: ArrayLike<number>): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < array.length; i++) numbers.push(array[i]);
  return numbers;
}

/** Object files hold the positions in this list, so it may only grow. */
export const CONVERSIONS: Conversion[] = [
  {
    prototype: BigInt.prototype,
    toPlain: (value) => (typeof value === 'bigint' ? String(value) : undefined),
    fromPlain: BigInt,
  },
  {
    prototype: Set.prototype,
    toPlain: (set: Set<unknown>) => [...set],
    fromPlain: (members: unknown[]) => new Set(members),
  },
  {
    prototype: Map.prototype,
    toPlain: (map: Map<unknown, unknown>) => (findsKeysByValue(map) ? undefined : [...map]),
    fromPlain: (entries: [unknown, unknown][]) => new Map(entries),
  },
  ...[Float64Array, Float32Array, Int32Array, Uint32Array].map((Numbers) => ({
    prototype: Numbers.prototype,
    toPlain: (array: ArrayLike<number>) => (array.length <= SHORT_ARRAY ? numbersOf(array) : undefined),
    fromPlain: (numbers: number[]) => new Numbers(numbers),
  })),
];

/** The position of the value's conversion, or -1. */
export function conversionOf(value: unknown): number {
  const prototype = prototypeOf(value as object);
  return CONVERSIONS.findIndex((conversion) => conversion.prototype === prototype);
}
