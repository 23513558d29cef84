// A record names its class by a number, and likewise a function in one of its fields, such as a heap's comparator.
// The driver gives out the numbers, and a worker learns each with the code.
import { classOf, isNative, sourceOf, type AnyFunction } from '../pack/built-ins.ts';
import { referenceToLazyGlobal } from '../pack/late-references.ts';
import { referenceTo, refreshReferences } from '../pack/references.ts';

const ids = new WeakMap<object, number>();
const classes = new Map<number, AnyFunction>();
let isWorker = false;

export function becomeWorker(): void {
  isWorker = true;
}

export const isDriver = (): boolean => !isWorker;

export function adoptClass(id: number, maker: object): void {
  ids.set(maker, id);
  classes.set(id, maker as AnyFunction);
}

export function numberClass(maker: object): number {
  if (!ids.has(maker)) adoptClass(classes.size + 1, maker);
  return ids.get(maker)!;
}

export function knownIdOf(fn: object): number | undefined {
  return ids.get(fn);
}

/** Undefined for a function that a task made, and for one that may be tied to the instance by `this`. */
export function idOfFieldFunction(fn: object): number | undefined {
  if (isWorker || ids.has(fn)) return ids.get(fn);
  return /^(?!function\b|class\b)[^]*\bthis\b/.test(sourceOf(fn)) || (fn as AnyFunction).name.startsWith('bound ')
    ? undefined
    : numberClass(fn);
}

export function classWithId(id: number): AnyFunction | undefined {
  return classes.get(id);
}

/**
 * The class of the user's that has this prototype. A class of JavaScript's, Node's or a package's does not count, and
 * neither does one that a task has declared for itself.
 */
export function usersClassOf(prototype: object): { id: number; maker: AnyFunction } | undefined {
  const maker = classOf(prototype);
  if (!maker) return undefined;
  if (!ids.has(maker)) {
    if (isWorker || isNative(maker)) return undefined;
    refreshReferences();
    if (referenceTo(maker) ?? referenceToLazyGlobal(maker)) return undefined;
  }
  return { id: numberClass(maker), maker };
}
