import { checkFunction } from '../errors.ts';

/** What this thread has made. */
const made = new Map<string, unknown>();

/** A value that each worker makes for itself. Made by `perWorker`. */
export class PerWorker<T> {
  /** Random, since a module that a worker loads may call `perWorker` too. */
  private readonly id = `${Math.random()} ${Math.random()}`;

  /** @internal */
  constructor(private readonly make: () => T) {}

  /** This thread's value, which is made now if this is its first use here. */
  get value(): T {
    const { id, make } = this;
    const known = made.get(id);
    if (known !== undefined || made.has(id)) return known as T;
    const value = make();
    made.set(id, value);
    // A connection that failed is tried again by the next task.
    if (value instanceof Promise) value.catch(() => made.delete(id));
    return value;
  }
}

/**
 * A value that cannot or should not be copied to the workers: a connection, a model, or a package with its settings.
 * `make` runs at the first use of `value`, once in each thread or process, and later tasks there get the same value.
 * If `make` is async, `value` is its promise.
 *
 * @example
 * ```ts
 * const words = perWorker(() => new Intl.Segmenter('en', { granularity: 'word' }));
 * await sc.parallelize(['to be']).map((text) => [...words.value.segment(text)].length).collect(); // => [3]
 * ```
 */
export function perWorker<T>(make: () => T): PerWorker<T> {
  if (typeof make !== 'function') checkFunction('perWorker', make);
  return new PerWorker(make);
}
