// `kindling run` checks no types, and JavaScript drops an argument or an option that a function does not take. Here
// every method of a context and of an RDD gets a check that tells the user instead.
import type { Driver } from '../scheduler/driver.ts';
import { preview } from '../values/preview.ts';
import { KNOWN_OPTIONS, type KnownOptions } from './known-options.ts';

type Method = (this: { driver: Driver }, ...args: unknown[]) => unknown;

function nearestTo(name: string, known: string[]): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only a mistake needs it.
  const { closest } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const beginAlike = known.filter((one) => one.startsWith(name.slice(0, 3)));
  return closest(name, beginAlike.length > 0 ? beginAlike : known);
}

/** What to tell the user about these options of `owner`. */
export function unknownOptions(owner: string, given: unknown, { names, orElse }: Omit<KnownOptions, 'at'>): string[] {
  if (given === undefined || given === null || typeof given === orElse) return [];
  const known = Object.keys(names);
  if (typeof given !== 'object') {
    return [`${owner} ignores ${preview(given)}. It takes its options as an object: { ${known.join(', ')} }.`];
  }
  return Object.entries(given)
    .filter(([name, value]) => value !== undefined && !known.includes(name))
    .map(([name]) => `${owner} has no option ${name}, and ignores it. The nearest is ${nearestTo(name, known)}.`);
}

/** The parameters in a method's source. `length` would not count those that have defaults. */
function parametersOf(method: Method): string[] {
  let source = String(method)
    .replace(/"(\\.|[^"\\])*"/g, '')
    .replace(/^[^(]*\(/, '');
  // Brackets go from the inside out, until the first one left is the end of the list.
  while (/^[^)]*[([{]/.test(source)) source = source.replace(/\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}/, '…');
  const list = source.slice(0, source.indexOf(')'));
  return list ? list.split(',').map((parameter) => parameter.split('=')[0].trim().replace('…', 'options')) : [];
}

function extraArguments(name: string, method: Method, args: unknown[]): string[] {
  if (args.length <= method.length) return [];
  const parameters = parametersOf(method);
  const extra = parameters.at(-1)?.startsWith('...')
    ? []
    : args.slice(parameters.length).filter((arg) => arg !== undefined);
  if (extra.length === 0) return [];
  const takes = parameters.length > 0 ? `only (${parameters.join(', ')})` : 'no arguments';
  return [`${name} takes ${takes}, and ignores ${extra.map((arg) => preview(arg)).join(' and ')}.`];
}

/** How many of these methods are running. What one hands on to another is not the user's doing. */
let depth = 0;

function checked(name: string, method: Method): Method {
  const options = KNOWN_OPTIONS.get(name);
  return function (...args) {
    if (depth === 0 && !this.driver.libraryCall.getStore()) {
      const messages = [
        ...extraArguments(name, method, args),
        ...(options ? unknownOptions(name, args[options.at], options) : []),
      ];
      for (const message of messages) this.driver.emit({ type: 'notice', message });
    }
    // These two run the user's own code.
    if (name === 'phase' || name === 'operator') return method.apply(this, args);
    depth++;
    try {
      return method.apply(this, args);
    } finally {
      depth--;
    }
  };
}

export function noticeUnknownArguments(prototype: object): void {
  for (let link = prototype; link !== Object.prototype; link = Object.getPrototypeOf(link)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(link))) {
      if (typeof value === 'function' && name !== 'constructor') Reflect.set(link, name, checked(name, value));
    }
  }
}
