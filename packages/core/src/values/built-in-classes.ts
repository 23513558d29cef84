// Errors and URLs as records, and the built-in classes that a class of the user's may extend.
import { isDriver, originalStack } from '@kindling/closure';
import { type Base, defineFields, type Fields, type RecordClass } from './record-class.ts';

const HIDDEN_IN_ERRORS = ['name', 'message', 'stack', 'cause', 'errors'] as const;

const ERROR: Base = {
  make: () => new Error(),
  read(error, fields) {
    for (const name of HIDDEN_IN_ERRORS) {
      if (name in error && !Object.hasOwn(fields, name)) fields[`.${name}`] = Reflect.get(error, name);
    }
  },
  write(error, fields) {
    for (const name of HIDDEN_IN_ERRORS.filter((name) => `.${name}` in fields)) {
      const given = fields[`.${name}`];
      const isFromWorker = name === 'stack' && isDriver() && String(given).includes('shipped-function');
      const value = isFromWorker ? originalStack(given as string) : given;
      if (name !== 'name' || value !== Reflect.get(error, name)) {
        Object.defineProperty(error, name, { value, writable: true, configurable: true });
      }
    }
  },
};

const MAP: Base = {
  make: () => new Map(),
  read: (map, fields) => void (fields['.entries'] = [...Map.prototype.entries.call(map)]),
  write(map, fields) {
    Map.prototype.clear.call(map);
    for (const [key, value] of fields['.entries'] as unknown[][]) Map.prototype.set.call(map, key, value);
  },
};

const SET: Base = {
  make: () => new Set(),
  read: (set, fields) => void (fields['.members'] = [...Set.prototype.values.call(set)]),
  write(set, fields) {
    Set.prototype.clear.call(set);
    for (const member of fields['.members'] as unknown[]) Set.prototype.add.call(set, member);
  },
};

const ARRAY: Base = {
  make: () => [],
  read: (array, fields) => void (fields['.length'] = (array as unknown[]).length),
  write: (array, fields) => void ((array as unknown[]).length = fields['.length'] as number),
};

const ERROR_CLASSES = [Error, TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError, AggregateError];

export const BASES = new Map<object, Base>([
  [Map.prototype, MAP],
  [Set.prototype, SET],
  [Array.prototype, ARRAY],
  ...ERROR_CLASSES.map(({ prototype }): [object, Base] => [prototype, ERROR]),
]);

function builtIn(
  { name, prototype }: { name: string; prototype: object },
  fieldsOf: RecordClass['fieldsOf'],
  rebuild: RecordClass['rebuild'],
): RecordClass {
  return { id: name, name, prototype, plain: false, fieldsOf, rebuild };
}

function fieldsOfError(error: object): Fields {
  const fields = { ...error };
  ERROR.read(error, fields);
  return fields;
}

export const BUILT_IN_CLASSES: RecordClass[] = [
  builtIn(
    URL,
    (url) => ({ href: (url as URL).href }),
    ({ href }) => new URL(href as string),
  ),
  ...ERROR_CLASSES.map((maker) =>
    builtIn(maker, fieldsOfError, (fields) => {
      const error = Object.setPrototypeOf(ERROR.make(), maker.prototype);
      ERROR.write(error, fields);
      return defineFields(error, fields, /^\./);
    }),
  ),
];
