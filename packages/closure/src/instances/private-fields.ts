// Reads and writes the `#private` fields of instances. A worker's copy of a class has accessors that
// analyse/classes.ts added. The driver has the class as the user wrote it, and so needs the inspector.
import type { AnyFunction } from '../pack/built-ins.ts';
import { instancePrivates } from '../pack/private-fields.ts';
import { blankInstance, openedClass } from '../unpack/private-fields.ts';
import { InspectedField } from './through-inspector.ts';

interface PrivateField {
  name: string;
  read(instance: object): unknown;
  write(instance: object, value: unknown): void;
}

export interface PrivateState {
  fields: PrivateField[];
  /** Makes an instance, or turns `base` into one, and runs no constructor. Only a worker can, and not for every class. */
  blank?(base?: object): object;
}

/** `classes` are a class and its superclasses, base class first. */
export function privateStateOf(classes: AnyFunction[]): PrivateState | undefined {
  const opened = classes.filter((maker) => openedClass(maker)?.members.marksInstances);
  if (opened.length > 0) return throughAccessors(opened);
  const members = classes.flatMap((maker) => (openedClass(maker) ? [] : (instancePrivates(maker) ?? [])));
  if (members.length === 0) return undefined;
  const fields = members.flatMap(({ instanceFields }) => instanceFields).map((name) => new InspectedField(name));
  return { fields };
}

function throughAccessors(classes: AnyFunction[]): PrivateState {
  const opened = classes.map((maker) => openedClass(maker)!);
  const fields = opened.flatMap(({ members, accessors }) =>
    members.instanceFields.map((name) => ({ name, read: accessors[name].get, write: accessors[name].set })),
  );
  const canSkip = opened.every(({ members }) => members.canSkipConstructor);
  return { fields, blank: canSkip ? (base) => blankInstance(classes as never, base) : undefined };
}
