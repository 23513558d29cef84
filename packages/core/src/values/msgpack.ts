// A value survives encoding unchanged, or is refused by name. Left alone, msgpackr would drop a function, flatten
// a class, and alter -0, a lone surrogate or a field called __proto__. So such values are escaped or refused first.
import { addExtension, Packr } from 'msgpackr/pack';
import { KindlingError } from '../errors.ts';
import { Block } from './block.ts';
import { type Fields, recordClassById } from './instances.ts';
import { kindOf, MAX_DEPTH, prototypeOf } from './kinds.ts';
import { findsKeysByValue, mapByValue } from './map-by-value.ts';
import { classToEncode } from './storing.ts';
import { bytesOf, copyAs, viewClassOf } from './typed-arrays.ts';

/** How each kind of escaped value is made again. Object files hold these names, so they must not change. */
const RESTORE = {
  negativeZero: () => -0,
  bigint: (digits: string) => BigInt(digits),
  utf16: (bytes: Uint8Array) => bytesOf(bytes).toString('utf16le'),
  date: (time: number) => new Date(time),
  regExp: ([source, flags]: string[]) => new RegExp(source, flags),
  map: (entries: [unknown, unknown][]) => new Map(entries),
  mapByValue: (entries: [unknown, unknown][]) => mapByValue(entries),
  set: (members: unknown[]) => new Set(members),
  object: (entries: [string, unknown][]) => Object.fromEntries(entries),
  bareObject: (entries: [string, unknown][]) => Object.setPrototypeOf(Object.fromEntries(entries), null),
  view: ([className, bytes]: [string, Uint8Array]) => copyAs(className, bytes),
  arrayBuffer: (bytes: Uint8Array) => new Uint8Array(bytes).buffer,
  block: ([rows, columns]: [number, object]) => new Block(rows, columns),
  instance: ([classId, fields]: [number | string, Fields]) => recordClassById(classId).rebuild(fields),
};

class Escaped {
  constructor(
    readonly kind: keyof typeof RESTORE,
    readonly content: unknown = null,
  ) {}
}

addExtension({
  Class: Escaped,
  type: 11,
  write: ({ kind, content }: Escaped) => [kind, content],
  read: ([kind, content]: [keyof typeof RESTORE, never]) => RESTORE[kind](content),
});

const isSafeText = (text: string): boolean => text.isWellFormed() && text.charCodeAt(0) !== 0xfeff;
const MISREAD_FIELDS = new Set(['__proto__', 'constructor', 'hasOwnProperty', 'toJSON']);

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH)
    throw new KindlingError(`A value holds itself, or nests deeper than the limit of ${MAX_DEPTH}.`);
}

/** The value itself where msgpackr keeps it whole, and otherwise a copy with the awkward parts escaped. */
export function escape(value: unknown, depth = 0): unknown {
  switch (typeof value) {
    case 'string':
      return isSafeText(value) ? value : new Escaped('utf16', Buffer.from(value, 'utf16le'));
    case 'number':
      return Object.is(value, -0) ? new Escaped('negativeZero') : value;
    case 'bigint':
      return new Escaped('bigint', String(value));
    case 'boolean':
    case 'undefined':
      return value;
    case 'object':
      checkDepth(depth);
      return value === null ? null : escapeObject(value, depth + 1);
    default:
      throw refusal(value);
  }
}

function escapeEach(values: unknown[], depth: number): unknown[] {
  // msgpackr knows only this realm's arrays and objects.
  let result = values.constructor === Array ? values : [...values];
  for (let i = 0; i < values.length; i++) {
    const escaped = escape(values[i], depth);
    if (Object.is(escaped, values[i])) continue;
    if (result === values) result = values.slice();
    result[i] = escaped;
  }
  return result;
}

const escapeEntries = (entries: Iterable<unknown[]>, depth: number): unknown[] =>
  Array.from(entries, (entry) => escapeEach(entry, depth));

function escapeFields(object: Record<string, unknown>, depth: number): unknown {
  const names = Object.keys(object);
  if (names.some((name) => MISREAD_FIELDS.has(name) || !isSafeText(name))) {
    return new Escaped('object', escapeEntries(Object.entries(object), depth));
  }
  let result = object.constructor === Object ? object : { ...object };
  for (const name of names) {
    const escaped = escape(object[name], depth);
    if (Object.is(escaped, object[name])) continue;
    if (result === object) result = { ...object };
    result[name] = escaped;
  }
  return result;
}

function escapeObject(value: object, depth: number): unknown {
  switch (prototypeOf(value)) {
    case Array.prototype:
      return escapeEach(value as unknown[], depth);
    case Object.prototype:
      return escapeFields(value as Record<string, unknown>, depth);
    case null:
      return new Escaped('bareObject', escapeEntries(Object.entries(value), depth));
    case Map.prototype: {
      const map = value as Map<unknown, unknown>;
      return new Escaped(findsKeysByValue(map) ? 'mapByValue' : 'map', escapeEntries(map, depth));
    }
    case Set.prototype:
      return new Escaped('set', escapeEach([...(value as Set<unknown>)], depth));
    case Date.prototype:
      return new Escaped('date', (value as Date).getTime());
    case RegExp.prototype:
      return new Escaped('regExp', escapeEach([(value as RegExp).source, (value as RegExp).flags], depth));
    case ArrayBuffer.prototype:
      return new Escaped('arrayBuffer', Buffer.from(value as ArrayBuffer));
    case Block.prototype:
      return new Escaped('block', escapeEach([(value as Block).rows, (value as Block).columns], depth));
  }
  const className = viewClassOf(value);
  if (className) return new Escaped('view', [className, bytesOf(value as ArrayBufferView)]);
  const kind = classToEncode(value);
  if (kind) return new Escaped('instance', [kind.id, escapeFields(kind.fieldsOf(value), depth)]);
  throw refusal(value);
}

function refusal(value: unknown): KindlingError {
  const remedy =
    value instanceof Promise
      ? 'Await it in mapAsync.'
      : "Map it to plain data first: numbers, strings, arrays, plain objects, Map, Set, Date or typed arrays. An instance of your own class can be a record too, if the class is declared outside the task's function.";
  return new KindlingError(`A record holds ${kindOf(value)}, which cannot be shuffled, kept or sent. ${remedy}`);
}

const packr = new Packr({ useRecords: true });

/** Encodes what `escape` has passed. */
export const packEscaped = (escaped: unknown): Uint8Array => packr.pack(escaped);
export const unpackValue = (bytes: Uint8Array): unknown => packr.unpack(bytes);

/** A deep copy, so that a mutable zero value is never shared. It is made for each key, so the usual kinds are quick. */
export function copyOf<T>(value: T, depth = 0): T {
  if (typeof value !== 'object' || value === null) return value;
  checkDepth(depth);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return (value as unknown[]).map((element) => copyOf(element, depth + 1)) as T;
  if (prototype !== Object.prototype) return unpackValue(packEscaped(escape(value))) as T;
  const copy: Fields = { ...(value as Fields) };
  for (const name of Object.keys(copy)) copy[name] = copyOf(copy[name], depth + 1);
  return copy as T;
}
