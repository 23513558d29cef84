import { types } from 'node:util';
import { Serializer } from 'node:v8';
import type { Message, Part } from '../format.ts';
import { knownIdOf } from '../instances/class-ids.ts';
import { saveAnalyses } from './analyses.ts';
import { classOf, nativeName, type AnyFunction } from './built-ins.ts';
import { describePrototype } from './classes.ts';
import { describeFunction, isLooseMethod } from './functions.ts';
import { Graph, type Pending } from './graph.ts';
import { releaseInspected } from './inspector.ts';
import { referenceToNative } from './late-references.ts';
import { arrangeToLoad, loadedPartFor } from './load-instead.ts';
import { describeObject } from './objects.ts';
import { referenceTo, refreshReferences } from './references.ts';
import { Refusal, Unsendable } from './unsendable.ts';
import { Wait } from './wait.ts';

export interface Packed {
  bytes: Uint8Array;
  /** The files of installed packages that the bytes refer to, as absolute paths. */
  modules: string[];
}

export interface PackOptions {
  /**
   * Is shown each instance of a class. What it returns, unless undefined, is sent in its place and handed to `revive`.
   * It may throw `Unsendable`.
   */
  substitute?(object: object, path: string): unknown;
}

/** Turns a value into bytes, along with its functions and all that they capture. */
export async function pack(value: unknown, options: PackOptions = {}): Promise<Packed> {
  for (;;) {
    try {
      return await packOnce(value, options);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!(await arrangeToLoad(error))) throw error.toError();
    }
  }
}

async function packOnce(value: unknown, options: PackOptions): Promise<Packed> {
  refreshReferences();
  const graph = new Graph();
  const root = graph.slot(value, { path: 'value' });
  // Methods go last: by then we know which of them come with their class.
  const methods: Pending[] = [];
  try {
    for (let done = 0, methodsDone = 0; done < graph.pending.length || methodsDone < methods.length;) {
      const mayDefer = done < graph.pending.length;
      const next = mayDefer ? graph.pending[done] : methods[methodsDone];
      try {
        if (mayDefer && isLooseMethod(next.value)) methods.push(next);
        else graph.parts[next.number] = describe(next, graph, options);
        if (mayDefer) done++;
        else methodsDone++;
      } catch (error) {
        if (error instanceof Unsendable) throw new Refusal(next.trail, error);
        if (!(error instanceof Wait)) throw error;
        await error.until;
        refreshReferences();
      }
    }
  } finally {
    releaseInspected();
    saveAnalyses();
  }
  const modules = graph.parts
    .flatMap((part): Part[] => (part.kind === 'loaded' ? part.externals.map(([, module]) => module) : [part]))
    .flatMap((part) => (part.kind === 'reference' && part.origin === 'package' ? part.module : []));
  const ids = graph.pending.flatMap(({ value, number }): Message['ids'] => {
    const id = typeof value === 'function' ? knownIdOf(value) : undefined;
    return id === undefined ? [] : [[id, number]];
  });
  return { bytes: serialize({ root, parts: graph.parts, ids }), modules: [...new Set(modules)] };
}

function describe({ value, trail }: Pending, graph: Graph, options: PackOptions): Part {
  const reference = referenceTo(value);
  if (reference) return reference;
  if (typeof value === 'symbol') return describeSymbol(value);
  const loaded = loadedPartFor(value);
  if (loaded) return loaded;
  if (types.isProxy(value))
    throw new Unsendable('a Proxy', 'Use the object behind it, or make it inside the function.');
  if (typeof value === 'function') return describeFunction(value as AnyFunction, trail, graph);
  if (classOf(value)) return describePrototype(value, trail, graph);

  const isPlain = ['Object', 'Array'].includes(nativeName(Object.getPrototypeOf(value)));
  const token = isPlain ? undefined : options.substitute?.(value, trail.path);
  return token === undefined ? describeObject(value, trail, graph) : { kind: 'token', token: graph.slot(token, trail) };
}

function describeSymbol(symbol: symbol): Part {
  const { description } = symbol;
  const wellKnown = description?.startsWith('Symbol.') ? referenceToNative(symbol) : undefined;
  return wellKnown ?? { kind: 'symbol', description, registered: Symbol.keyFor(symbol) !== undefined };
}

/** Not `v8.serialize`, which would give views of one buffer a buffer each. */
function serialize(message: Message): Uint8Array {
  const serializer = new Serializer();
  serializer.writeHeader();
  // It is called for what plain-data.ts does not look at: the named properties of a long array.
  Object.assign(serializer, {
    _getDataCloneError: (problem: string) =>
      new Unsendable(`A value (${problem})`, 'If it is a property of an array, keep it beside the array.'),
  });
  serializer.writeValue(message);
  return serializer.releaseBuffer();
}
