// Parts of the index that are too dear to list in advance, and are added when a value suggests that they are needed.
import { pathToFileURL } from 'node:url';
import type { Reference } from '../format.ts';
import { createImport } from '../loaders.ts';
import { isPackageFile } from '../places.ts';
import { isNative, isStandardGlobal, type AnyFunction } from './built-ins.ts';
import { fileOfScript, inspectFunction, type Scope, type ScriptPosition } from './inspector.ts';
import { add, addGlobals, referenceTo } from './references.ts';
import { Wait } from './wait.ts';

/** For `Math.max`, `Symbol.iterator` and their like. */
export function referenceToNative(value: object | symbol): Reference | undefined {
  if (!referenceTo(value)) addGlobals(globalThis, 2);
  if (referenceTo(value) || typeof value !== 'function') return referenceTo(value);
  // Another realm's `Map` is as good as ours.
  const namesake = Object.getOwnPropertyDescriptor(globalThis, value.name)?.value;
  return typeof namesake === 'function' && isNative(namesake) ? referenceTo(namesake) : undefined;
}

/** Some of Node's classes, such as `TextEncoder`, are globals that are loaded at their first use. */
export function referenceToLazyGlobal(fn: { name: string }): Reference | undefined {
  if (!/^[A-Z]/.test(fn.name) || !isStandardGlobal(globalThis, fn.name)) return undefined;
  if (Reflect.get(globalThis, fn.name) === fn) add(fn, 'global', '', [fn.name], 0);
  return referenceTo(fn);
}

const checkedClasses = new WeakSet<object>();

export function referenceToClass(maker: AnyFunction): Reference | undefined {
  if (referenceTo(maker) || checkedClasses.has(maker)) return referenceTo(maker);
  if (isNative(maker)) return referenceToNative(maker);
  if (!referenceToLazyGlobal(maker)) {
    const { location, scopes } = inspectFunction(maker, true);
    learnFromScopes(scopes, location);
  }
  checkedClasses.add(maker);
  return referenceTo(maker);
}

/** A function's scopes show whether it comes from another realm, or from an ES module, which may be a package's. */
export function learnFromScopes(scopes: Scope[], location: ScriptPosition | undefined): void {
  for (const { description, object } of scopes) {
    if (description === 'Global' && object.Object !== Object) addGlobals(object, 2);
    if (description === 'Module' && location) addEsModule(fileOfScript(location.scriptId));
  }
}

const imports = new Map<string, Promise<unknown> | 'done'>();

/** Node keeps no public list of ES modules. But one that is loaded can be imported again, which runs nothing. */
function addEsModule(file: string): void {
  if (!isPackageFile(file)) return;
  if (!imports.has(file)) {
    const adding = createImport(file)(pathToFileURL(file).href).then((exports) => add(exports, 'package', file, [], 2));
    const done = (): unknown => imports.set(file, 'done');
    imports.set(file, adding.then(done, done));
  }
  const state = imports.get(file)!;
  if (state !== 'done') throw new Wait(state);
}
