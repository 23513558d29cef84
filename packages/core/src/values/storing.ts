// The encoders ask here for the class of an instance. A user's class can cross a shuffle, but no file can keep it.
import { checkStorable, type RecordClass, recordClassOf } from './instances.ts';

let storing = false;

export function classToEncode(instance: object): RecordClass | undefined {
  const kind = recordClassOf(instance);
  if (kind && storing) checkStorable(kind);
  return kind;
}

/** Runs an encoder whose bytes another program may read. */
export function forStorage<R>(encode: () => R): R {
  storing = true;
  try {
    return encode();
  } finally {
    storing = false;
  }
}
