// Instances as records. An encoder asks for an instance's class, and writes the class's id and the instance's fields
// as a plain object. The class's code travels apart from the records, with the stage's functions.
import { classWithId, usersClassOf } from '@kindling/closure';
import { KindlingError } from '../errors.ts';
import { BUILT_IN_CLASSES } from './built-in-classes.ts';
import { type Fields, type RecordClass } from './record-class.ts';
import { usersRecordClass, UsersRecordClass } from './users-classes.ts';

export { classesInPackedBytes, classesInRecords } from './named-code.ts';
export type { Fields, RecordClass };

const byPrototype = new WeakMap<object, RecordClass | undefined>(
  BUILT_IN_CLASSES.map((kind) => [kind.prototype, kind]),
);
const byId = new Map<number | string, RecordClass>(BUILT_IN_CLASSES.map((kind) => [kind.id, kind]));
let refusing = false;

function lookUp(prototype: object): RecordClass | undefined {
  if (!byPrototype.has(prototype)) {
    const kind = usersRecordClass(prototype) ?? (usersClassOf(prototype) ? undefined : nearestError(prototype));
    byPrototype.set(prototype, kind);
  }
  return byPrototype.get(prototype);
}

/** An error of Node's or a package's own class arrives as the standard one that it extends, with its name and fields. */
function nearestError(prototype: object): RecordClass | undefined {
  for (let link: object | null = prototype; link; link = Object.getPrototypeOf(link)) {
    const name: unknown = Object.getOwnPropertyDescriptor(link, 'name')?.value;
    if (typeof name === 'string' && name.endsWith('Error') && byId.has(name)) return byId.get(name);
  }
  return undefined;
}

/** Undefined if the value's class is not one whose instances can be records. */
export function recordClassOf(value: object): RecordClass | undefined {
  const prototype: object | null = Object.getPrototypeOf(value);
  const kind = prototype && !refusing ? lookUp(prototype) : undefined;
  if (kind instanceof UsersRecordClass) kind.meet(value);
  return kind;
}

export function recordClassById(id: number | string): RecordClass {
  let kind = byId.get(id);
  if (!kind) {
    const maker = typeof id === 'number' ? classWithId(id) : undefined;
    kind = maker && lookUp(maker.prototype);
    if (!kind) throw new KindlingError("A record is an instance of a package's class. Map it to plain data first.");
    byId.set(id, kind);
  }
  return kind;
}

/** A class's number means nothing to another program. */
export function checkStorable({ id, name }: RecordClass): void {
  if (typeof id === 'string') return;
  throw new KindlingError(
    `An object file or a checkpoint cannot keep the class of an instance of ${name}. Map it to plain data first, as with ({ ...record }), and back after reading. To cut a lineage, localCheckpoint keeps classes.`,
  );
}

/** Runs an encoder that is to refuse every instance. */
export function withoutInstances<R>(encode: () => R): R {
  refusing = true;
  try {
    return encode();
  } finally {
    refusing = false;
  }
}
