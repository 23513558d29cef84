// What a worker has already need not be sent: the globals, and the exports of Node, Kindling and installed packages.
// This is the index from each such value to its address.
import { isBuiltin } from 'node:module';
import { basename } from 'node:path';
import { types } from 'node:util';
import { pathToFileURL } from 'node:url';
import type { Reference } from '../format.ts';
import { createImport, ownRequire } from '../loaders.ts';
import { isKindlingBundle, isPackageFile } from '../places.ts';
import { isNative, isObject, isStandardGlobal, nativeName } from './built-ins.ts';
import { Wait } from './wait.ts';

type Origin = Reference['origin'];

const index = new Map<unknown, Reference>();
const indexed = new Set<string>();

function once(key: string): boolean {
  return !indexed.has(key) && Boolean(indexed.add(key));
}

function add(value: unknown, origin: Origin, module: string, path: string[], depth: number): void {
  if (!isObject(value) && typeof value !== 'symbol') return;
  // Lists such as `process.argv` differ on a worker, and the driver's is the one that is meant.
  if (origin === 'node' && Array.isArray(value)) return;
  if (!index.has(value)) index.set(value, { kind: 'reference', origin, module, path });
  if (depth === 0 || !isObject(value) || types.isProxy(value) || Array.isArray(value) || ArrayBuffer.isView(value)) return;
  // Compilers write exports as getters. Other getters may load things or print warnings, and are left alone.
  const callGetters = origin === 'kindling' || Object.hasOwn(value, '__esModule');
  for (const key of Object.getOwnPropertyNames(value)) {
    if (key === 'prototype' && origin !== 'global') continue;
    const member = readMember(value, key, callGetters);
    add(member, origin, module, [...path, key], key === 'prototype' || isNamespace(member) ? depth - 1 : 0);
  }
}

function readMember(object: object, key: string, callGetter: boolean): unknown {
  try {
    return callGetter ? Reflect.get(object, key) : Object.getOwnPropertyDescriptor(object, key)?.value;
  } catch {
    return undefined; // An export that is not initialised yet.
  }
}

function isNamespace(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || types.isProxy(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || nativeName(prototype) === 'Object';
}

function addGlobals(depth: number): void {
  if (!once(`globals ${depth}`)) return;
  add(globalThis, 'global', '', [], 0);
  add(process, 'node', 'node:process', [], 1);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    const value = readMember(globalThis, name, false);
    if (value !== globalThis && value && isStandardGlobal(globalThis, name)) add(value, 'global', '', [name], depth);
  }
}

let nodeModulesSeen = 0;

function addNodeModules(): void {
  const loaded = (process as unknown as { moduleLoadList: string[] }).moduleLoadList;
  while (nodeModulesSeen < loaded.length) {
    const name = /^NativeModule (?:internal\/(?=\w+\/promises$))?(.*)/.exec(loaded[nodeModulesSeen++])?.[1];
    if (!name || name.startsWith('_') || !isBuiltin(`node:${name}`)) continue;
    add(ownRequire(`node:${name}`), 'node', `node:${name}`, [], 1);
  }
}

/** Takes in the CommonJS modules loaded since the last call. A package's entry comes before its inner files. */
export function refreshReferences(): void {
  addGlobals(0);
  addNodeModules();
  for (const [file, module] of Object.entries(ownRequire.cache)) {
    if (!module?.loaded || !once(file)) continue;
    if (isKindlingBundle(file)) add(module.exports, 'kindling', basename(file), [], 2);
    else if (isPackageFile(file)) add(module.exports, 'package', file, [], 2);
  }
}

export function referenceTo(value: unknown): Reference | undefined {
  return index.get(value);
}

/** For `Math.max`, `Symbol.iterator` and their like. There are thousands, so they are listed only when one turns up. */
export function referenceToNative(value: object | symbol): Reference | undefined {
  if (!index.has(value)) addGlobals(2);
  if (index.has(value) || typeof value !== 'function') return index.get(value);
  // Another realm's `Map` is as good as ours.
  const namesake = readMember(globalThis, value.name, false);
  return typeof namesake === 'function' && isNative(namesake) ? index.get(namesake) : undefined;
}

/** Some of Node's classes, such as `TextEncoder`, are globals that are loaded at their first use. */
export function referenceToLazyGlobal(fn: { name: string }): Reference | undefined {
  if (!/^[A-Z]/.test(fn.name) || !isStandardGlobal(globalThis, fn.name)) return undefined;
  if (Reflect.get(globalThis, fn.name) === fn) add(fn, 'global', '', [fn.name], 0);
  return index.get(fn);
}

const imports = new Map<string, Promise<unknown> | 'done'>();

/** Node keeps no public list of ES modules. But one that is loaded can be imported again, which runs nothing. */
export function addEsModule(file: string): void {
  if (!imports.has(file)) {
    const adding = createImport(file)(pathToFileURL(file).href).then((exports) => add(exports, 'package', file, [], 2));
    const done = (): unknown => imports.set(file, 'done');
    imports.set(file, adding.then(done, done));
  }
  const state = imports.get(file)!;
  if (state !== 'done') throw new Wait(state);
}
