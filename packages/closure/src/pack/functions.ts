// A function goes by reference if the worker has it, and otherwise as its source and the values that it captures.
import { types } from 'node:util';
import type { Analysis } from '../analyse/analysis.ts';
import { inserted, type FunctionPart, type Part, type Reference } from '../format.ts';
import { isPackageFile } from '../places.ts';
import { scriptNameFor } from '../sites/script-names.ts';
import { analysisOf } from './analyses.ts';
import { classOf, isNative, sourceOf, type AnyFunction } from './built-ins.ts';
import { captures, type Capture } from './captures.ts';
import { roles, type Graph } from './graph.ts';
import { fileOfScript, inspectFunction, type ScriptPosition } from './inspector.ts';
import { describeRequire, isRequire } from './module-loads.ts';
import { staticPrivateFields } from './private-fields.ts';
import { addEsModule, referenceTo, referenceToLazyGlobal, referenceToNative } from './references.ts';
import { step, Unsendable, type Trail } from './unsendable.ts';

const automaticKeys = new Set<PropertyKey>(['length', 'name', 'prototype', 'arguments', 'caller']);

export function isLooseMethod(value: unknown): boolean {
  if (typeof value !== 'function' || referenceTo(value) || types.isProxy(value) || isNative(value)) return false;
  return analysisOf(sourceOf(value)).form === 'method';
}

const checkedClasses = new WeakSet<object>();

/** Like `referenceTo`, but also tries the places that are too dear to list in advance. */
export function referenceToClass(maker: AnyFunction): Reference | undefined {
  if (referenceTo(maker) || checkedClasses.has(maker)) return referenceTo(maker);
  if (isNative(maker)) return referenceToNative(maker);
  if (!referenceToLazyGlobal(maker)) {
    const { location, scopes } = inspectFunction(maker, true);
    if (scopes.some(({ description }) => description === 'Module')) addIfPackage(location);
  }
  checkedClasses.add(maker);
  return referenceTo(maker);
}

function addIfPackage(location: ScriptPosition | undefined): void {
  const file = location && fileOfScript(location.scriptId);
  if (file && isPackageFile(file)) addEsModule(file);
}

export function describeFunction(fn: AnyFunction, trail: Trail, graph: Graph): Part {
  const home = graph.homes.get(fn);
  if (home?.inClassBody) {
    return { kind: 'method', home: graph.slot(home.object, trail), key: graph.slot(home.key, trail), role: home.role };
  }
  if (isNative(fn)) return describeNative(fn, trail, graph);
  if (isRequire(fn)) return describeRequire(fn, [], undefined, trail, graph);

  const source = sourceOf(fn);
  const analysis = analysisOf(source);
  const { location, scopes } = inspectFunction(fn, analysis.outerNames.length > 0 || analysis.form === 'class');
  if (scopes.some(({ description }) => description === 'Module')) addIfPackage(location);
  const reference = referenceToLazyGlobal(fn) ?? referenceTo(fn);
  if (reference) return reference;

  const start = location && startOfSource(location, analysis);
  const captured = captures({ fn, analysis, scopes, start, trail }, graph);
  const parent = Object.getPrototypeOf(fn);
  const isClass = analysis.form === 'class';
  if (isClass && analysis.edited?.includes(inserted.superclass)) {
    const superclass = parent === Function.prototype ? null : parent;
    captured.unshift({ name: inserted.superclass, slot: graph.slot(superclass, trail), early: true });
  }
  if (isClass) for (const object of [fn, fn.prototype]) noteMethods(object, source, graph);

  const part: FunctionPart = {
    kind: 'function',
    factory: factorySource(analysis.edited ?? source, analysis, captured, Object.hasOwn(fn, 'caller')),
    scriptName: scriptNameFor(start),
    name: typeof fn.name === 'string' ? fn.name : '',
    isMethod: analysis.form === 'method',
    early: captured.filter(({ early }) => early).map(({ slot }) => slot),
    late: captured.filter(({ early }) => !early).map(({ slot }) => slot),
    properties: graph.properties(fn, trail, addedKeys(fn, graph)),
  };
  if (home && analysis.borrowed.length > 0) part.superObject = graph.slot(Object.getPrototypeOf(home.object), trail);
  if (!isClass && !isFunctionPrototype(parent)) part.parent = graph.slot(parent, trail);
  if (hasOwnPrototype(fn)) part.prototype = graph.slot(fn.prototype, step(trail, '.prototype'));
  if (analysis.privateMembers) part.privateFields = staticPrivateFields(fn, analysis.privateMembers, trail, graph);
  return part;
}

function describeNative(fn: AnyFunction, trail: Trail, graph: Graph): Part {
  const reference = fn.name.startsWith('bound ') ? undefined : referenceToNative(fn);
  if (reference) return reference;
  const { bound } = inspectFunction(fn, false);
  if (!bound) throw new Unsendable('a native function', 'Get hold of it inside the function that runs on the worker.');
  return {
    kind: 'bound',
    target: graph.slot(bound.target, trail),
    receiver: graph.slot(bound.receiver, step(trail, ' (its bound this)')),
    args: bound.args.map((arg, index) => graph.slot(arg, step(trail, ` (its bound argument ${index + 1})`))),
    properties: graph.properties(fn, trail, addedKeys(fn, graph)),
  };
}

export function describePrototype(prototype: object, trail: Trail, graph: Graph): Part {
  const maker = classOf(prototype)!;
  const of = graph.slot(maker, trail);
  if (referenceToClass(maker) || isNative(maker)) return { kind: 'prototype', of, properties: [] };
  const source = sourceOf(maker);
  if (analysisOf(source).form === 'class') noteMethods(prototype, source, graph);
  const parent = graph.slot(Object.getPrototypeOf(prototype), trail);
  return { kind: 'prototype', of, parent, properties: graph.properties(prototype, trail, addedKeys(prototype, graph)) };
}

function noteMethods(object: object, classSource: string, graph: Graph): void {
  for (const key of Reflect.ownKeys(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
    // Fields, and whatever was assigned later, are enumerable.
    if (descriptor.enumerable || key === 'constructor') continue;
    for (const role of roles) {
      const member: unknown = descriptor[role];
      if (typeof member === 'function' && classSource.includes(sourceOf(member))) {
        graph.homes.set(member, { object, key, role, inClassBody: true });
      }
    }
  }
}

/** The keys that evaluating the source will not bring back. */
function addedKeys(object: object, graph: Graph): PropertyKey[] {
  return Reflect.ownKeys(object).filter((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
    if (descriptor.enumerable) return true;
    if (typeof object === 'function' ? automaticKeys.has(key) : key === 'constructor') return false;
    const home = graph.homes.get(descriptor.value ?? descriptor.get ?? descriptor.set);
    return !(home?.inClassBody && home.object === object && home.key === key);
  });
}

/** `Function.prototype`, or its like for async functions and generators. */
function isFunctionPrototype(object: object | null): boolean {
  const maker = object && classOf(object);
  return Boolean(maker && isNative(maker));
}

function hasOwnPrototype(fn: AnyFunction): boolean {
  return Object.hasOwn(fn, 'prototype') && !types.isGeneratorFunction(fn) && !isUntouched(fn);
}

function isUntouched(fn: AnyFunction): boolean {
  const { prototype } = fn;
  if (!prototype || classOf(prototype) !== fn) return false;
  return Reflect.ownKeys(prototype).length === 1 && Object.getPrototypeOf(prototype) === Object.prototype;
}

function startOfSource(location: ScriptPosition, { anchor }: Analysis): ScriptPosition {
  const column = anchor.line === 0 ? location.column - anchor.column : 0;
  return { scriptId: location.scriptId, line: location.line - anchor.line, column };
}

/**
 * Captured values must be constants, or V8 cannot fold them into a hot loop. Yet two functions may capture each other.
 * A generator allows both: it yields the function first, and is given the constants once they all exist.
 */
function factorySource(source: string, analysis: Analysis, captured: Capture[], wasSloppy: boolean): string {
  const early = captured.filter(({ early }) => early).map(({ name }) => name);
  const late = captured.filter(({ early }) => !early).map(({ name }) => name);
  const directive = analysis.sloppy || wasSloppy ? '' : '"use strict";';
  const keyword = analysis.outerNames.some(({ assignedAt }) => assignedAt) ? 'let' : 'const';
  const [open, close] = analysis.form === 'method' ? ['({', '})'] : ['(', ')'];
  const parameters = [inserted.privateAccess, ...early];
  return `(function* (${parameters}) {${directive} ${keyword} [${late}] = yield ${open}\n${source}\n${close}; })`;
}
