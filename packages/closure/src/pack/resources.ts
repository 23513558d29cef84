// Things that belong to one thread of one process, and what to do in place of sending them.
import { types } from 'node:util';
import { countWeakEntries } from './inspector.ts';
import { Unsendable } from './unsendable.ts';

const openItThere = 'Open it once on each worker with perWorker(() => …), or for each partition in mapPartitions.';

/** By class name, with a property that tells Node's class from a namesake of the user's. */
const nodeResources = new Map<string, [property: string, what: string]>([
  ['FileHandle', ['getAsyncId', 'an open file']],
  ['ReadStream', ['_readableState', 'an open file']],
  ['WriteStream', ['_writableState', 'an open file']],
  ['Dir', ['readSync', 'an open folder']],
  ['Socket', ['ref', 'a socket']],
  ['Server', ['_connections', 'a server']],
  ['ChildProcess', ['_handle', 'a child process']],
  ['Worker', ['threadId', 'a worker thread']],
  ['MessagePort', ['postMessage', 'a message port']],
  ['Timeout', ['_onTimeout', 'a timer']],
  ['Immediate', ['_onImmediate', 'a timer']],
  ['Stream', ['_events', 'a stream']],
]);

export function refuseResource(object: object, classNames: string[]): void {
  if (types.isPromise(object)) throw new Unsendable('a promise', 'Await it first, and use its result.');
  if (types.isGeneratorObject(object) || /Iterator$/.test(Reflect.get(object, Symbol.toStringTag) ?? '')) {
    throw new Unsendable('an iterator', 'Spread it into an array first.');
  }
  if ((types.isWeakMap(object) || types.isWeakSet(object)) && countWeakEntries(object) > 0) {
    const type = types.isWeakMap(object) ? 'Map' : 'Set';
    throw new Unsendable(`a Weak${type} that holds entries`, `Use a ${type}, or make it inside the function.`);
  }
  // A copy would have no methods: zod puts them on a class when it makes the first instance.
  if (Object.hasOwn(object, '_zod'))
    throw new Unsendable(
      'a zod schema',
      'Declare it at the top level of a module, or make it with perWorker(() => …).',
    );
  for (const name of classNames) {
    const resource = nodeResources.get(name);
    if (resource && resource[0] in object) {
      // To open a file again may be to empty it.
      throw new Unsendable(resource[1], openItThere, resource[1] === 'an open file' ? 'never' : 'yes');
    }
  }
}

/** Built-in objects whose state is hidden, but that can be made anew: the arguments for their constructor. */
export function constructorArguments(object: object, className: string): unknown[] | undefined {
  if (types.isWeakMap(object) || types.isWeakSet(object) || className === 'TextEncoder') return [];
  if (className === 'URL' || className === 'URLSearchParams') return [String(object)];
  if (className === 'TextDecoder') {
    const { encoding, fatal, ignoreBOM } = object as InstanceType<typeof TextDecoder>;
    return [encoding, { fatal, ignoreBOM }];
  }
  if (Object.hasOwn(Intl, className)) {
    if (object instanceof Intl.Locale) return [String(object)];
    const options = (object as Intl.Collator).resolvedOptions();
    return [options.locale, options];
  }
  return undefined;
}
