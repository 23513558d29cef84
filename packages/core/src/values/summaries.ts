// Summaries of many records that are small, and can be merged.
import { KindlingError } from '../errors.ts';
import { hashKey } from './hash.ts';
import { preview } from './preview.ts';

export function checkNumber(record: unknown): number {
  if (typeof record === 'number') return record;
  throw new KindlingError(`Expected a number, not ${preview(record)}. Convert it first, as with map(Number).`);
}

export interface Moments {
  count: number;
  sum: number;
  mean: number;
  /** The sum of the squared distances from the mean. */
  spread: number;
  min: number;
  max: number;
}

export const NO_MOMENTS: Moments = { count: 0, sum: 0, mean: 0, spread: 0, min: Infinity, max: -Infinity };

/** Welford's update, which keeps its precision when the numbers are large and close together. */
export function addMoment(moments: Moments, record: unknown): Moments {
  const value = checkNumber(record);
  const offset = value - moments.mean;
  moments.sum += value;
  moments.mean += offset / ++moments.count;
  moments.spread += offset * (value - moments.mean);
  moments.min = Math.min(moments.min, value);
  moments.max = Math.max(moments.max, value);
  return moments;
}

export function mergeMoments(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const offset = b.mean - a.mean;
  return {
    count,
    sum: a.sum + b.sum,
    mean: a.mean + (offset * b.count) / count,
    spread: a.spread + b.spread + (offset * offset * a.count * b.count) / count,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
  };
}

/** Counts a number in its bucket. A bucket holds its lower edge, and the last its upper one too. */
export function addToHistogram(edges: readonly number[], counts: number[], record: unknown): number[] {
  const value = checkNumber(record);
  if (!(value >= edges[0] && value <= edges[counts.length])) return counts;
  let low = 0;
  for (let high = counts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (value >= edges[middle]) low = middle;
    else high = middle - 1;
  }
  counts[low]++;
  return counts;
}

// HyperLogLog: a register keeps the longest run of leading zeros among the hashes that fall to it.

export function newSketch(relativeError: number): Uint8Array {
  return new Uint8Array(2 ** Math.max(4, Math.ceil(2 * Math.log2(1.054 / relativeError))));
}

export function addToSketch(registers: Uint8Array, record: unknown): Uint8Array {
  const hash = hashKey(record);
  const register = hash & (registers.length - 1);
  registers[register] = Math.max(registers[register], Math.clz32(hash | (registers.length >> 1)) + 1);
  return registers;
}

export function mergeSketches(a: Uint8Array, b: Uint8Array): Uint8Array {
  return a.map((run, register) => Math.max(run, b[register]));
}

export function estimateDistinct(registers: Uint8Array): number {
  const size = registers.length;
  const estimate = ((0.7213 / (1 + 1.079 / size)) * size * size) / registers.reduce((sum, run) => sum + 2 ** -run, 0);
  const unused = registers.filter((run) => run === 0).length;
  // Few records are better counted by the registers that they left unused.
  return Math.round(estimate <= 2.5 * size && unused > 0 ? size * Math.log(size / unused) : estimate);
}
