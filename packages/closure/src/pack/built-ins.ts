// Telling JavaScript's and Node's own things from the program's. The shell may run code in a realm of its own, with
// its own `Object` and `Array`, so nothing here compares by identity.
import { isBuiltin } from 'node:module';
import { ownRequire } from '../loaders.ts';

export type AnyFunction = (...args: unknown[]) => unknown;

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

export function isNative(fn: object): boolean {
  return /^function [^(]*\(\) \{ \[native code\] \}$/.test(sourceOf(fn));
}

/** The class whose prototype this is, if it is one. */
export function classOf(prototype: object): AnyFunction | undefined {
  const maker: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof maker === 'function' && maker.prototype === prototype ? (maker as AnyFunction) : undefined;
}

const nativeNames = new WeakMap<object, string>();

/** "Object" for `Object.prototype`, "Map" for `Map.prototype`, and "" for what is not a native class's prototype. */
export function nativeName(prototype: object | null): string {
  if (prototype === null) return '';
  let name = nativeNames.get(prototype);
  if (name === undefined) {
    const maker = classOf(prototype);
    nativeNames.set(prototype, (name = maker && isNative(maker) ? maker.name : ''));
  }
  return name;
}

/** Assignment makes a global enumerable. Of Node's own, only these are. */
const enumerableInNode = new Set(
  `global setTimeout clearTimeout setInterval clearInterval setImmediate clearImmediate queueMicrotask
   structuredClone atob btoa performance fetch crypto navigator localStorage sessionStorage`.split(/\s+/),
);

/** Whether a worker has this global too. The REPL adds `require` and a global for each of Node's modules. */
export function isStandardGlobal(global: object, name: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(global, name);
  if (!descriptor) return true;
  if (descriptor.enumerable && !enumerableInNode.has(name)) return false;
  if (name === 'process' || name === 'console') return true;
  if (name === 'require' || name === '_') return false;
  return !isBuiltin(name) || Reflect.get(global, name) !== ownRequire(name);
}
