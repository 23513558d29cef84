// Code is not written into records: they name it by number, and it travels with the stages that read them.
import { classWithId, idOfFieldFunction } from '@kindling/closure';
import { KindlingError } from '../errors.ts';
import type { Fields } from './record-class.ts';

const inRecords = new Set<number>();
const inPackedBytes = new Set<number>();
let written = inRecords;

export function noteWritten(id: number): void {
  written.add(id);
}

/** Runs an encoder whose bytes the engine will not know to be records. */
export function asPackedBytes(encode: () => void): void {
  written = inPackedBytes;
  try {
    encode();
  } finally {
    written = inRecords;
  }
}

function drain(ids: Set<number>): number[] {
  const all = [...ids];
  ids.clear();
  return all;
}

/** The ids of the classes and functions that have been encoded since the last call. Whoever decodes them needs their code. */
export const classesInRecords = (): number[] => drain(inRecords);
export const classesInPackedBytes = (): number[] => drain(inPackedBytes);

/** Lists the fields that hold the number of a function. */
const FUNCTIONS = '.functions';

/** Changes `fields` in place. */
export function numberFunctions(fields: Fields, className: string): Fields {
  for (const name in fields) {
    const value = fields[name];
    if (typeof value !== 'function') continue;
    const id = idOfFieldFunction(value);
    if (id === undefined) {
      throw new KindlingError(
        `The field ${name} of ${className} holds a function that was made in a task or uses this, so the instance cannot be a record. Make it a method, or declare the function outside the task.`,
      );
    }
    noteWritten((fields[name] = id));
    ((fields[FUNCTIONS] ??= []) as string[]).push(name);
  }
  return fields;
}

export function withFunctions(fields: Fields): Fields {
  if (!(FUNCTIONS in fields)) return fields;
  const { [FUNCTIONS]: names, ...rest } = fields;
  for (const name of names as string[]) rest[name] = classWithId(rest[name] as number);
  return rest;
}
