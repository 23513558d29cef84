// A function goes by reference if the worker has it, and otherwise as its source and the values that it captures.
import { types } from 'node:util';
import type { Analysis } from '../analyse/analysis.ts';
import type { FunctionPart, Part } from '../format.ts';
import { numberClass } from '../instances/class-ids.ts';
import { scriptNameFor } from '../sites/script-names.ts';
import { analysisOf } from './analyses.ts';
import { classOf, isNative, sourceOf, type AnyFunction } from './built-ins.ts';
import { captures } from './captures.ts';
import { addedKeys, definitionValues, hasOwnPrototype, noteMethods } from './classes.ts';
import { factorySource } from './factory-source.ts';
import type { Graph } from './graph.ts';
import { inspectFunction, type ScriptPosition } from './inspector.ts';
import { learnFromScopes, referenceToLazyGlobal, referenceToNative } from './late-references.ts';
import { describeRequire, isRequire } from './module-loads.ts';
import { staticPrivateFields } from './private-fields.ts';
import { referenceTo } from './references.ts';
import { step, Unsendable, type Trail } from './unsendable.ts';

export function isLooseMethod(value: unknown): boolean {
  if (typeof value !== 'function' || referenceTo(value) || types.isProxy(value) || isNative(value)) return false;
  return analysisOf(sourceOf(value)).form === 'method';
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
  learnFromScopes(scopes, location);
  const reference = referenceToLazyGlobal(fn) ?? referenceTo(fn);
  if (reference) return reference;

  const start = location && startOfSource(location, analysis);
  const captured = captures({ fn, analysis, scopes, start, trail }, graph);
  const parent = Object.getPrototypeOf(fn);
  const isClass = analysis.form === 'class';
  if (isClass) captured.push(...definitionValues(fn, analysis, trail, graph));
  if (isClass) for (const object of [fn, fn.prototype]) noteMethods(object, source, graph);

  const name = typeof fn.name === 'string' ? fn.name : '';
  const makesInstances = isClass || hasOwnPrototype(fn) || (/^[A-Z]/.test(name) && Object.hasOwn(fn, 'prototype'));
  const part: FunctionPart = {
    kind: 'function',
    factory: factorySource(analysis.edited ?? source, analysis, captured, {
      name,
      wasSloppy: isSloppy(fn),
      isKept: makesInstances,
    }),
    scriptName: scriptNameFor(start),
    name,
    isMethod: analysis.form === 'method',
    early: captured.filter(({ early }) => early).map(({ slot }) => slot),
    late: captured.filter(({ early }) => !early).map(({ slot }) => slot),
    properties: graph.properties(fn, trail, addedKeys(fn, graph)),
  };
  if (makesInstances) part.classId = numberClass(fn);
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

/** Only a function outside strict mode lets its `caller` be read. */
function isSloppy(fn: AnyFunction): boolean {
  try {
    return fn.caller !== undefined;
  } catch {
    return false;
  }
}

/** `Function.prototype`, or its like for async functions and generators. */
function isFunctionPrototype(object: object | null): boolean {
  const maker = object && classOf(object);
  return Boolean(maker && isNative(maker));
}

function startOfSource(location: ScriptPosition, { anchor }: Analysis): ScriptPosition {
  const column = anchor.line === 0 ? location.column - anchor.column : 0;
  return { scriptId: location.scriptId, line: location.line - anchor.line, column };
}
