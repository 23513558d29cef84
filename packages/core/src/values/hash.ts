// A key hashes alike on every thread and machine, and equal keys hash alike.
import { isDate, isPlainObject, MAX_DEPTH } from './kinds.ts';
import { classOfKey, keyRefusal } from './order.ts';

const double = new Float64Array(1);
const doubleHalves = new Int32Array(double.buffer);

/** Spreads every bit of `hash` over all 32. */
export function scramble(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function hashString(text: string): number {
  let hash = text.length ^ 0x2545f491;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return scramble(hash);
}

function hashNumber(value: number): number {
  if ((value | 0) === value) return scramble(value | 0);
  if (Number.isNaN(value)) return 0x7ff8;
  double[0] = value;
  return scramble(doubleHalves[0] ^ scramble(doubleHalves[1]));
}

export function hashKey(key: unknown, depth = 0): number {
  if (typeof key === 'string') return hashString(key);
  if (typeof key === 'number') return hashNumber(key);
  if (typeof key === 'function' || typeof key === 'symbol' || depth > MAX_DEPTH) throw keyRefusal(key, depth);
  if (typeof key !== 'object' || key === null) return ~hashString(String(key));
  let hash = 1;
  if (Array.isArray(key)) {
    for (let i = 0; i < key.length; i++) hash = scramble(Math.imul(hash, 31) + hashKey(key[i], depth + 1));
    return hash;
  }
  if (!isPlainObject(key))
    return isDate(key) ? ~hashNumber(key.getTime()) : ~hashKey(classOfKey(key).fieldsOf(key), depth + 1);
  // A sum, so that the order of the fields does not matter.
  for (const name of Object.keys(key)) hash = (hash + scramble(hashString(name) ^ hashKey(key[name], depth + 1))) | 0;
  return hash;
}
