// A Map tells arrays, objects and dates apart by identity. This one finds them by value, as the engine does.
// It is a real Map with four hidden methods of its own, and not a subclass, so that it equals `new Map(…)` in a test.
import { KeyIndex } from './key-index.ts';

/** Each key is first replaced by the equal one that the map has seen, if any. */
export class MethodsByValue {
  private readonly index = new KeyIndex<unknown>();

  constructor(private readonly map: Map<unknown, unknown>) {}

  get(key: unknown): unknown {
    return Map.prototype.get.call(this.map, this.known(key));
  }

  has(key: unknown): boolean {
    return Map.prototype.has.call(this.map, this.known(key));
  }

  delete(key: unknown): boolean {
    return Map.prototype.delete.call(this.map, this.known(key));
  }

  set(key: unknown, value: unknown): Map<unknown, unknown> {
    return Map.prototype.set.call(this.map, isObject(key) ? this.index.keys[this.index.add(key)] : key, value);
  }

  private known(key: unknown): unknown {
    return isObject(key) ? (this.index.keys[this.index.find(key)] ?? key) : key;
  }
}

const isObject = (key: unknown): boolean => typeof key === 'object' && key !== null;

export function mapByValue<K, V>(entries: readonly (readonly [K, V])[]): Map<K, V> {
  if (!entries.some(([key]) => isObject(key))) return new Map(entries);
  const map = new Map<K, V>();
  const methods = new MethodsByValue(map);
  for (const name of ['get', 'has', 'delete', 'set'] as const) {
    Object.defineProperty(map, name, { value: methods[name].bind(methods), configurable: true, writable: true });
  }
  for (const [key, value] of entries) map.set(key, value);
  return map;
}

export function findsKeysByValue(map: Map<unknown, unknown>): boolean {
  return Object.hasOwn(map, 'get');
}
