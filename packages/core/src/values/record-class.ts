/** An instance's state as a plain object. A private field is `#x`, and what JavaScript keeps hidden starts with a dot. */
export type Fields = Record<string, unknown>;

/** How the instances of one class are taken apart and rebuilt. */
export interface RecordClass {
  /** A name means the same to every program. A number lasts as long as the driver. */
  readonly id: number | string;
  readonly name: string;
  readonly prototype: object;
  /** Whether an instance is just its own fields, so that generated code may read and assign them directly. */
  readonly plain: boolean;
  fieldsOf(instance: object): Fields;
  rebuild(fields: Fields): object;
}

/** How to make a built-in object, such as a `Map`, and to copy the state that it hides. */
export interface Base {
  make(): object;
  read(instance: object, fields: Fields): void;
  write(instance: object, fields: Fields): void;
}

/** Not by assignment, which would call a setter of the same name. */
export function defineFields(instance: object, fields: Fields, except?: RegExp): object {
  for (const name of Object.keys(fields)) {
    if (except?.test(name)) continue;
    const field = { value: fields[name], enumerable: true, writable: true, configurable: true };
    // A constructor may have frozen the instance, with this very value.
    if (!Reflect.defineProperty(instance, name, field)) Object.defineProperty(instance, name, { value: field.value });
  }
  return instance;
}
