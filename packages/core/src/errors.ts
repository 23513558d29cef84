/** A mistake that the user can mend. The message says how, so the command prints it without a stack. */
export class KindlingError extends Error {
  override name = 'KindlingError';
  readonly forUser = true;
}

/** Refuses a count, such as a number of partitions, that is not a whole number of at least `least`. */
export function checkCount(what: string, value: number, least = 1): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new KindlingError(`${what} must be a whole number of at least ${least}, but is ${String(value)}.`);
}

/** Refuses what is not a function, and an async one, whose promises would pass for records. */
export function checkFunction<F>(operator: string, fn: F): F {
  if (typeof fn !== 'function') throw new KindlingError(`${operator} takes a function, but was given ${typeof fn}.`);
  if (fn.constructor.name.startsWith('Async')) throw asyncRefusal(operator);
  return fn;
}

export function asyncRefusal(operator: string): KindlingError {
  return new KindlingError(
    `${operator} cannot wait for an async function. Await in mapAsync(fn, { concurrency }), and go on from its results.`,
  );
}

/**
 * `checkFunction` for a function of one record. One written in place with two parameters, as for an array, would get
 * `undefined` for the second and go wrong in silence.
 */
export function checkUnary<F extends (record: never) => unknown>(operator: string, fn: F, remedy = NO_INDEX): F {
  if (checkFunction(operator, fn).length < 2 || fn.name !== '') return fn;
  throw new KindlingError(`${operator} gives its function one record, and no second argument. ${remedy}`);
}

const NO_INDEX = 'For positions, use zipWithIndex first.';
export const NO_COMPARATOR = 'Return what to sort by, as in (record) => record.price, and not a comparison.';
