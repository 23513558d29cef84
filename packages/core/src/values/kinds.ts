const NATIVE_CLASSES: Record<string, { prototype: object }> = { Object, Array, Date, Map, Set, RegExp, ArrayBuffer };
const ownPrototypes = new WeakMap<object, object>();

/**
 * The value's prototype, or this realm's own if it is a built-in one of another realm. Under Jest, for one, the arrays
 * and objects that Node's modules return are of another realm than the test's.
 */
export function prototypeOf(value: object): object | null {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return prototype;
  let own = ownPrototypes.get(prototype);
  if (!own) {
    const maker: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    const isNative =
      typeof maker === 'function' && Function.prototype.toString.call(maker).includes('{ [native code] }');
    own = isNative && Object.hasOwn(NATIVE_CLASSES, maker.name) ? NATIVE_CLASSES[maker.name].prototype : prototype;
    ownPrototypes.set(prototype, own);
  }
  return own;
}

export function isPlainObject(value: object): value is Record<string, unknown> {
  const prototype = prototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export const isDate = (value: unknown): value is Date =>
  value instanceof Date || (typeof value === 'object' && value !== null && prototypeOf(value) === Date.prototype);

/** What to call a value in a message. */
export function kindOf(value: unknown): string {
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function';
  if (value === null || value === undefined) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  return `an instance of ${Object.getPrototypeOf(value)?.constructor?.name || 'an unnamed class'}`;
}

/** How deeply arrays and objects may nest. A value that holds itself is caught by this too. */
export const MAX_DEPTH = 500;
