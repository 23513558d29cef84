// A class's source brings back its methods. What was computed when it was defined, or added since, is sent beside it.
import { types } from 'node:util';
import type { Analysis, ComputedKey } from '../analyse/analysis.ts';
import { inserted, type Part } from '../format.ts';
import { analysisOf } from './analyses.ts';
import { classOf, isNative, nativeName, sourceOf, type AnyFunction } from './built-ins.ts';
import type { Capture } from './captures.ts';
import { roles, type Graph } from './graph.ts';
import { referenceToClass } from './late-references.ts';
import type { Trail } from './unsendable.ts';

const automaticKeys = new Set<PropertyKey>(['length', 'name', 'prototype', 'arguments', 'caller']);

/** The results of the expressions that analyse/classes.ts cut out. */
export function definitionValues(maker: AnyFunction, analysis: Analysis, trail: Trail, graph: Graph): Capture[] {
  const values = analysis.computedKeys!.map((key): [string, unknown] => [key.name, keyOf(maker, key)]);
  if (analysis.edited?.includes(inserted.superclass)) {
    const parent = Object.getPrototypeOf(maker);
    values.push([inserted.superclass, nativeName(parent) === 'Function' ? null : parent]);
  }
  return values.map(([name, value]) => ({ name, slot: graph.slot(value, trail), early: true }));
}

function keyOf(maker: AnyFunction, { isStatic, methodSource }: ComputedKey): PropertyKey {
  const home = isStatic ? maker : maker.prototype;
  const holdsMethod = (key: PropertyKey): boolean =>
    Object.values(Object.getOwnPropertyDescriptor(home, key)!).some(
      (member) => typeof member === 'function' && methodSource.endsWith(sourceOf(member)),
    );
  return Reflect.ownKeys(home).find(holdsMethod) ?? Symbol('a method that was replaced');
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

export function noteMethods(object: object, classSource: string, graph: Graph): void {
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
export function addedKeys(object: object, graph: Graph): PropertyKey[] {
  return Reflect.ownKeys(object).filter((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
    if (descriptor.enumerable) return true;
    if (typeof object === 'function' ? automaticKeys.has(key) : key === 'constructor') return false;
    const home = graph.homes.get(descriptor.value ?? descriptor.get ?? descriptor.set);
    return !(home?.inClassBody && home.object === object && home.key === key);
  });
}

export function hasOwnPrototype(fn: AnyFunction): boolean {
  return Object.hasOwn(fn, 'prototype') && !types.isGeneratorFunction(fn) && !isUntouched(fn);
}

function isUntouched(fn: AnyFunction): boolean {
  const { prototype } = fn;
  if (!prototype || classOf(prototype) !== fn) return false;
  return Reflect.ownKeys(prototype).length === 1 && Object.getPrototypeOf(prototype) === Object.prototype;
}
