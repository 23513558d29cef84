import { KindlingError } from '../errors.ts';
import { type Fields, type RecordClass, recordClassOf } from './instances.ts';
import { isDate, isPlainObject, kindOf, MAX_DEPTH } from './kinds.ts';

export function keyRefusal(key: unknown, depth = 0): KindlingError {
  if (depth > MAX_DEPTH)
    return new KindlingError(`A key holds itself, or nests deeper than the limit of ${MAX_DEPTH}.`);
  return new KindlingError(
    `A key cannot be ${kindOf(key)}. Use strings, numbers, bigints, booleans, null, dates, or arrays, plain objects and instances of your own classes that hold them.`,
  );
}

export const KINDS = {
  undefined: 0,
  null: 1,
  boolean: 2,
  number: 3,
  string: 4,
  date: 5,
  array: 6,
  object: 7,
  instance: 8,
};

/** The class of a key that is no array, date or plain object. Such keys are equal if its name and their fields are. */
export function classOfKey(key: unknown): RecordClass {
  const kind = typeof key === 'object' ? recordClassOf(key as object) : undefined;
  if (!kind) throw keyRefusal(key);
  return kind;
}

function rankOfKind(key: unknown): number {
  if (key === undefined) return KINDS.undefined;
  if (key === null) return KINDS.null;
  if (typeof key === 'boolean') return KINDS.boolean;
  if (typeof key === 'number' || typeof key === 'bigint') return KINDS.number;
  if (typeof key === 'string') return KINDS.string;
  if (Array.isArray(key)) return KINDS.array;
  if (isDate(key)) return KINDS.date;
  if (typeof key === 'object' && isPlainObject(key)) return KINDS.object;
  classOfKey(key);
  return KINDS.instance;
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  // NaN comes last, and 1 before 1n.
  return Number(a !== a) - Number(b !== b) || Number(typeof a === 'bigint') - Number(typeof b === 'bigint');
}

function compareArrays(a: unknown[], b: unknown[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareKeys(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** By their fields, in the order of the names. */
function compareObjects(a: Fields, b: Fields): number {
  const [namesOfA, namesOfB] = [Object.keys(a).sort(), Object.keys(b).sort()];
  for (let i = 0; i < namesOfA.length && i < namesOfB.length; i++) {
    const order = compareKeys(namesOfA[i], namesOfB[i]) || compareKeys(a[namesOfA[i]], b[namesOfB[i]]);
    if (order !== 0) return order;
  }
  return namesOfA.length - namesOfB.length;
}

function compareInstances(a: object, b: object): number {
  const [classOfA, classOfB] = [classOfKey(a), classOfKey(b)];
  return compareKeys(classOfA.name, classOfB.name) || compareObjects(classOfA.fieldsOf(a), classOfB.fieldsOf(b));
}

/**
 * The one order of keys: null, booleans, numbers by size, strings by code unit, dates, arrays element by element,
 * objects, then instances of classes. It is 0 exactly when the keys are equal by value.
 *
 * @example
 * ```ts
 * [[2, 'a'], [10, 'a'], [2, 'B']].sort(compareKeys); // => [[2, 'B'], [2, 'a'], [10, 'a']]
 * ```
 */
export function compareKeys(a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : 1;
  if (typeof a === 'number' && typeof b === 'number') return compareNumbers(a, b);
  if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b);
  const kind = rankOfKind(a);
  if (kind !== rankOfKind(b)) return kind - rankOfKind(b);
  if (kind === KINDS.object) return compareObjects(a as Fields, b as Fields);
  if (kind === KINDS.instance) return compareInstances(a as object, b as object);
  return kind === KINDS.number ? compareNumbers(a as number, b as number) : compareNumbers(Number(a), Number(b));
}
