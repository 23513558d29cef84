// An object that is not plain data goes as an empty shell of the right sort, its prototype and its own properties.
import { types } from 'node:util';
import type { Part, Shell, Slot } from '../format.ts';
import { idOfFieldFunction } from '../instances/class-ids.ts';
import { classOf, isNative, type AnyFunction } from './built-ins.ts';
import type { Graph } from './graph.ts';
import { referenceToClass } from './late-references.ts';
import { describePrivateState, instancePrivates, privateStateRefusal } from './private-fields.ts';
import { referenceTo } from './references.ts';
import { constructorArguments, refuseResource } from './resources.ts';
import { makeItThere, step, Unsendable, type Trail } from './unsendable.ts';

export function describeObject(object: object, trail: Trail, graph: Graph): Part {
  if (types.isModuleNamespaceObject(object)) {
    return { kind: 'object', shell: { type: 'object' }, properties: graph.properties({ ...object }, trail) };
  }
  const classes = classesOf(object);
  refuseResource(
    object,
    classes.map(({ name }) => name),
  );
  const builtIn = classes.find(isBuiltIn);
  // Looking up its class may have shown that a package exports this very object.
  const reference = referenceTo(object);
  if (reference) return reference;

  const prototype = graph.slot(Object.getPrototypeOf(object), trail);
  const args = builtIn && constructorArguments(object, builtIn.name);
  if (args) {
    const shell: Shell = { type: 'new', maker: graph.slot(builtIn, trail), args: args.map((data) => ({ data })) };
    return { kind: 'object', shell, prototype, properties: graph.properties(object, trail, Object.keys(object)) };
  }

  const shell = shellOf(object, trail, graph);
  if (shell.type === 'object' && builtIn && !['Object', 'EventEmitter', 'Error'].includes(builtIn.name)) {
    throw new Unsendable(`an instance of ${builtIn.name}, whose state is kept inside Node`, makeItThere);
  }
  refuseSecretKeys(object, classes);
  const properties = graph.properties(object, trail, keysOf(object, shell));
  if (classes[0] && !referenceTo(classes[0]) && !isNative(classes[0])) numberFunctionsIn(object);
  const withPrivates = classes.filter(instancePrivates).reverse();
  if (withPrivates.length === 0) return { kind: 'object', shell, prototype, properties };
  if (shell.type !== 'object') throw privateStateRefusal(withPrivates[0]);
  return { kind: 'object', prototype, properties, ...describePrivateState(object, withPrivates, trail, graph) };
}

/** The instance may become a record, as the zero of `aggregateByKey` does. */
function numberFunctionsIn(object: object): void {
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(object))) {
    if (typeof value === 'function') idOfFieldFunction(value);
  }
}

/** An object's class, then that one's superclass, and so on. */
function classesOf(object: object): AnyFunction[] {
  const classes: AnyFunction[] = [];
  for (let link = Object.getPrototypeOf(object); link; link = Object.getPrototypeOf(link)) {
    const maker = classOf(link);
    if (maker) classes.push(maker);
  }
  return classes;
}

function isBuiltIn(maker: AnyFunction): boolean {
  const origin = referenceToClass(maker)?.origin;
  return origin === 'node' || origin === 'global' || isNative(maker);
}

/** A symbol that a package keeps to itself is another symbol in the worker's copy, whose methods would find nothing. */
function refuseSecretKeys(object: object, classes: AnyFunction[]): void {
  const owner = classes.find((maker) => referenceTo(maker)?.origin === 'package');
  // Well-known symbols are the same everywhere, and an EventEmitter does without its two.
  const isSecret = (key: symbol): boolean =>
    Symbol.keyFor(key) === undefined &&
    !referenceTo(key) &&
    !/^(Symbol\.|kCapture$|shapeMode$)/.test(key.description ?? '');
  const key = owner && Object.getOwnPropertySymbols(object).find(isSecret);
  if (key)
    throw new Unsendable(`an instance of ${owner.name}, which hides its state under ${String(key)}`, makeItThere);
}

function shellOf(object: object, trail: Trail, graph: Graph): Shell {
  if (Array.isArray(object)) {
    const items = new Array<Slot>(object.length);
    Array.prototype.forEach.call(object, (item, index) => (items[index] = graph.slot(item, step(trail, `[${index}]`))));
    return { type: 'array', items };
  }
  if (types.isMap(object)) {
    const keyTrail = step(trail, ' (a key)');
    const entries = Array.from(Map.prototype.entries.call(object));
    const valueTrail = (key: unknown): Trail => step(trail, `.get(${typeof key === 'string' ? `'${key}'` : '…'})`);
    return { type: 'map', entries: entries.map(([k, v]) => [graph.slot(k, keyTrail), graph.slot(v, valueTrail(k))]) };
  }
  if (types.isSet(object)) {
    const inner = step(trail, ' (an element)');
    return { type: 'set', items: Array.from(Set.prototype.values.call(object), (item) => graph.slot(item, inner)) };
  }
  // A small Buffer is a slice of a pool, and the rest of the pool is none of the worker's business.
  if (Buffer.isBuffer(object)) return { type: 'copy', value: new Uint8Array(object) };
  if (types.isSharedArrayBuffer(object)) return { type: 'shared', bytes: new Uint8Array(object).slice() };
  if (ArrayBuffer.isView(object)) {
    const maker = classesOf(object).find(isNative);
    const length = types.isTypedArray(object) ? object.length : object.byteLength;
    const args = [object.buffer, object.byteOffset, length].map((arg) => graph.slot(arg, trail));
    return { type: 'new', maker: graph.slot(maker, trail), args };
  }
  if (types.isDate(object) || types.isRegExp(object) || types.isArrayBuffer(object) || types.isBoxedPrimitive(object)) {
    return { type: 'copy', value: object };
  }
  return { type: types.isNativeError(object) ? 'error' : 'object' };
}

/** The own keys that the shell does not cover. */
function keysOf(object: object, shell: Shell): PropertyKey[] {
  if (ArrayBuffer.isView(object) || types.isStringObject(object)) return [];
  const keys = Reflect.ownKeys(object);
  // An array lists its indices, then `length`, then the rest.
  if (shell.type === 'array') return keys.slice(keys.indexOf('length') + 1);
  return keys;
}
