// Reads and writes the `#private` fields of many instances at once. A worker's copy of a class has accessors that
// analyse/classes.ts added. The driver has the class as the user wrote it, and so needs the inspector.
import type { AnyFunction } from '../pack/built-ins.ts';
import { readPrivateField, writePrivateField } from '../pack/inspector.ts';
import { instancePrivates } from '../pack/private-fields.ts';
import { blankInstance, openedClass } from '../unpack/private-fields.ts';

export interface PrivateField {
  name: string;
  read(instances: object[]): unknown[];
  write(instances: object[], values: unknown[]): void;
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
  const fields = members
    .flatMap(({ instanceFields }) => instanceFields)
    .map((name): PrivateField => ({
      name,
      read: (instances) => readPrivateField(instances, name),
      write: (instances, values) => writePrivateField(instances, name, values),
    }));
  return { fields };
}

function throughAccessors(classes: AnyFunction[]): PrivateState {
  const opened = classes.map((maker) => openedClass(maker)!);
  const fields = opened.flatMap(({ members, accessors }) =>
    members.instanceFields.map((name): PrivateField => {
      const { get, set } = accessors[name];
      return {
        name,
        read: (instances) => instances.map(get),
        write: (instances, values) => instances.forEach((instance, i) => set(instance, values[i])),
      };
    }),
  );
  const canSkip = opened.every(({ members }) => members.canSkipConstructor);
  return { fields, blank: canSkip ? (base) => blankInstance(classes as never, base) : undefined };
}
