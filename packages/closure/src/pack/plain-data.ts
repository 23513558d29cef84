// Most of what a function captures is plain data, and some of it is large. V8's serializer is the fast way to send
// it, but silently drops prototypes, getters and symbols. So we first make sure that there are none.
import { types } from 'node:util';
import { nativeName } from './built-ins.ts';

/** The serializer recurses. Anything deeper is cut into parts, which are walked without recursion. */
const MAX_HEIGHT = 100;
const NOT_PLAIN = Infinity;

export class PlainData {
  /** Only objects that hold other objects are noted: the many leaves are cheaper to look at again. */
  private readonly heights = new Map<object, number>();

  includes(value: unknown): boolean {
    return this.height(value, 0) <= MAX_HEIGHT;
  }

  private height(value: unknown, depth: number): number {
    if (isPlainPrimitive(value)) return 0;
    if (typeof value !== 'object' || depth > MAX_HEIGHT) return NOT_PLAIN;
    const object = value as object;
    const known = this.heights.get(object);
    if (known !== undefined) return known;
    const children = contents(object);
    if (!children) return NOT_PLAIN;

    let tallest = 0;
    for (let i = 0; i < children.length && tallest !== NOT_PLAIN; i++) {
      if (isPlainPrimitive(children[i])) continue;
      // Marked before going down, so that a cycle ends here.
      if (tallest === 0) this.heights.set(object, NOT_PLAIN);
      tallest = Math.max(tallest, this.height(children[i], depth + 1));
    }
    if (tallest > 0 || children.length > 32) this.heights.set(object, tallest + 1);
    return tallest + 1;
  }
}

function isPlainPrimitive(value: unknown): boolean {
  return value === null || (typeof value !== 'object' && typeof value !== 'function' && typeof value !== 'symbol');
}

/** What an object holds, or undefined if the serializer would change the object itself. */
function contents(object: object): unknown[] | undefined {
  if (types.isProxy(object)) return undefined;
  const prototype = Object.getPrototypeOf(object);
  const name = prototype === Array.prototype ? 'Array' : nativeName(prototype);
  if (name === 'Array') return Array.isArray(object) ? elements(object) : undefined;
  if (name === 'Object') return fieldValues(object);
  if (ArrayBuffer.isView(object)) return name && !types.isSharedArrayBuffer(object.buffer) ? [] : undefined;
  if (!name || Object.keys(object).length > 0 || Object.hasOwn(object, 'get')) return undefined;
  if (types.isMap(object)) return [...object.keys()].concat([...object.values()]);
  if (types.isSet(object)) return [...object];
  if (types.isRegExp(object)) return object.lastIndex === 0 ? [] : undefined;
  return types.isDate(object) || types.isArrayBuffer(object) ? [] : undefined;
}

/** An array may have named properties too, but listing the keys of a long one would take longer than sending it. */
function elements(array: unknown[]): unknown[] {
  return array.length <= 1000 ? Object.values(array) : array;
}

function fieldValues(object: object): unknown[] | undefined {
  const values: unknown[] = [];
  for (const key of Reflect.ownKeys(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
    if (typeof key === 'symbol' || !descriptor.enumerable || !('value' in descriptor)) return undefined;
    values.push(descriptor.value);
  }
  return values;
}
