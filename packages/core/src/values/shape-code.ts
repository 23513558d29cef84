// Writes and reads the fields of one shape. The plain code loops over their names. The generated code spells them
// out, as in `{ "id": reader.read(), "town": reader.read() }`, which V8 runs several times as fast.
import { type Fields, recordClassById } from './instances.ts';

export interface ShapeCode {
  write(object: Fields, writer: { write(value: unknown, depth: number): void }, depth: number): void;
  read(reader: { read(): unknown }): object;
}

export interface ShapeFields {
  /** Null for a plain object. */
  classId: number | string | null;
  names: string[];
}

/** As an assignment, but a field called `__proto__` is a field like any other. */
export function setField(object: Fields, name: string, value: unknown): void {
  if (name !== '__proto__') object[name] = value;
  else Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}

export function plainShapeCode({ classId, names }: ShapeFields): ShapeCode {
  return {
    write(object, writer, depth) {
      for (const name of names) writer.write(object[name], depth);
    },
    read(reader) {
      const fields: Fields = {};
      for (const name of names) setField(fields, name, reader.read());
      return classId === null ? fields : recordClassById(classId).rebuild(fields);
    },
  };
}

/** Undefined where generated code would not do the same. Names are users' text, so they appear only in quotes. */
export function generateShapeCode({ classId, names }: ShapeFields): ShapeCode | undefined {
  const prototype = classId === null ? undefined : recordClassById(classId).prototype;
  // An assignment to such a field might call a setter.
  if (names.some((name) => name === '__proto__' || (prototype && name in prototype))) return undefined;
  const quoted = names.map((name) => JSON.stringify(name));
  const write = quoted.map((name) => `writer.write(object[${name}], depth);`).join(' ');
  const read = prototype
    ? `function Instance(reader) { ${quoted.map((name) => `this[${name}] = reader.read();`).join(' ')} }
       Instance.prototype = prototype;
       const read = (reader) => new Instance(reader);`
    : `const read = (reader) => ({ ${quoted.map((name) => `${name}: reader.read()`).join(', ')} });`;
  try {
    return new Function('prototype', `${read} return { read, write(object, writer, depth) { ${write} } };`)(prototype);
  } catch (error) {
    // Node was told to run no generated code.
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
