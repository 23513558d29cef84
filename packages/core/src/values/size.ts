import { Block } from './block.ts';

const SLOT = 8;
const SAMPLES = 6;

/** Roughly how many bytes of heap a value holds. Collections are sampled, so this is quick for any size. */
export function sizeOf(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 24 + value.length * 1.25;
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16;
  if (typeof value !== 'object' || value === null) return 16;
  if (depth > 4) return 64;
  if (Array.isArray(value)) return 48 + sizeOfAll(value, depth + 1);
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return 200 + value.byteLength;
  if (value instanceof Block) return sizeOf(value.columns, depth);
  if (value instanceof Map || value instanceof Set) {
    const [first] = value;
    return 200 + value.size * (32 + sizeOf(first, depth + 1));
  }
  const fields = Object.values(value);
  // Fields differ in kind, unlike the elements of an array, so a sample of a few would mislead.
  if (fields.length > 100) return 64 * fields.length + sizeOfAll(fields, depth + 1);
  let bytes = 24;
  for (let i = 0; i < fields.length; i++) bytes += SLOT + sizeOf(fields[i], depth + 1);
  return bytes;
}

/** The size of all these values, from a few that are spread evenly among them. */
export function sizeOfAll(values: readonly unknown[], depth = 0, samples = SAMPLES): number {
  const count = Math.min(samples, values.length);
  let bytes = 0;
  // With brackets, V8 would box the numbers of a user's array, to make it like the other arrays that come by here.
  for (let i = 0; i < count; i++) bytes += sizeOf(values.at(Math.floor(((i + 0.5) * values.length) / count)), depth);
  return count === 0 ? 0 : values.length * (SLOT + bytes / count);
}
