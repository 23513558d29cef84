// What a worker has already need not be sent: the globals, and the exports of Node, Kindling and installed packages.
// This is the index from each such value to its address.
import { isBuiltin } from 'node:module';
import { basename } from 'node:path';
import { types } from 'node:util';
import type { Reference } from '../format.ts';
import { ownRequire } from '../loaders.ts';
import { isKindlingBundle, isPackageFile } from '../places.ts';
import { isNative, isObject, isStandardGlobal, nativeName } from './built-ins.ts';

type Origin = Reference['origin'];

const index = new Map<unknown, Reference>();
const userExports = new WeakSet<object>();
const indexed = new Set<string>();

function once(key: string): boolean {
  return !indexed.has(key) && Boolean(indexed.add(key));
}

export function add(value: unknown, origin: Origin, module: string, path: string[], depth: number): void {
  if (!isObject(value) && typeof value !== 'symbol') return;
  // Lists such as `process.argv` differ on a worker, and the driver's is the one that is meant.
  if (origin === 'node' && Array.isArray(value)) return;
  // A package that passes on something of Node's or JavaScript's does not get to own it.
  if (origin === 'package' && typeof value === 'function' && isNative(value)) addGlobals(globalThis, 2);
  const known = index.get(value);
  if (known && known.origin !== origin) return;
  if (!known) index.set(value, { kind: 'reference', origin, module, path });
  if (depth === 0 || !isObject(value) || types.isProxy(value)) return;
  const isList = ArrayBuffer.isView(value) || (Array.isArray(value) && !nativeName(value));
  if (isList) return;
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

const depthsByRealm = new WeakMap<object, number>();

/** At depth 0, only `Math` and its like. At depth 2 also `Math.max` and `Array.prototype.map`: thousands of entries. */
export function addGlobals(global: object, depth: number): void {
  if ((depthsByRealm.get(global) ?? -1) >= depth) return;
  depthsByRealm.set(global, depth);
  add(global, 'global', '', [], 0);
  for (const name of Object.getOwnPropertyNames(global)) {
    const value = readMember(global, name, false);
    if (!value || !(name in globalThis) || !isStandardGlobal(global, name)) continue;
    add(value, 'global', '', [name], name === 'global' || name === 'globalThis' ? 0 : depth);
  }
}

let nodeModulesSeen = 0;

function addNodeModules(): void {
  if (nodeModulesSeen === 0) {
    add(process, 'node', 'node:process', [], 1);
    add(Buffer, 'node', 'node:buffer', ['Buffer'], 1);
  }
  const loaded = (process as unknown as { moduleLoadList: string[] }).moduleLoadList;
  while (nodeModulesSeen < loaded.length) {
    const name = /^NativeModule (?:internal\/(?=\w+\/promises$))?(.*)/.exec(loaded[nodeModulesSeen++])?.[1];
    if (!name || name.startsWith('_') || !isBuiltin(`node:${name}`)) continue;
    add(ownRequire(`node:${name}`), 'node', `node:${name}`, [], 1);
  }
}

/** Takes in the CommonJS modules loaded since the last call. A package's entry comes before its inner files. */
export function refreshReferences(): void {
  addGlobals(globalThis, 0);
  addNodeModules();
  for (const [file, module] of Object.entries(ownRequire.cache)) {
    if (!module?.loaded || !once(file)) continue;
    if (isKindlingBundle(file)) add(module.exports, 'kindling', basename(file), [], 2);
    else if (isPackageFile(file)) add(module.exports, 'package', file, [], 2);
    else if (isObject(module.exports)) userExports.add(module.exports);
  }
}

/** Whether this is the `module.exports` of a file of the user's. */
export function isUserExports(object: object): boolean {
  return userExports.has(object);
}

export function referenceTo(value: unknown): Reference | undefined {
  return index.get(value);
}
