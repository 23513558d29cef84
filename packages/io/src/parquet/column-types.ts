// A Parquet file states the type of each column before its rows. This finds the types from the records.
import type { SchemaElement } from 'hyparquet-writer';

const LEAVES = {
  boolean: { type: 'BOOLEAN' },
  integer: { type: 'INT64' },
  bigint: { type: 'INT64' },
  number: { type: 'DOUBLE' },
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  date: { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' },
  bytes: { type: 'BYTE_ARRAY' },
} satisfies Record<string, Omit<SchemaElement, 'name'>>;

/** Undefined while only missing values have been seen. Plain data. */
export type ColumnType = undefined | keyof typeof LEAVES | { items: ColumnType } | { fields: Map<string, ColumnType> };

/** Its message says what Parquet cannot hold. */
class Unfit extends Error {
  override name = 'KindlingError';
  readonly forUser = true;
}

const isList = (value: object): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** An array's items are the columns `_c0`, `_c1` and so on, and a single value is the column `value`. */
export function fieldsOf(record: unknown): Record<string, unknown> {
  if (Array.isArray(record)) return Object.fromEntries(record.map((item, index) => [`_c${index}`, item]));
  const hasFields =
    typeof record === 'object' && record !== null && !(record instanceof Date) && !(Symbol.iterator in record);
  return hasFields ? (record as Record<string, unknown>) : { value: record };
}

/** The narrowest type that holds this record and those of the type so far, which it may change. */
export function typeOfRecord(soFar: ColumnType, record: unknown): ColumnType {
  return widen(soFar, fieldsOf(record), '');
}

function widen(soFar: ColumnType, value: unknown, name: string): ColumnType {
  if (value === undefined || value === null) return soFar;
  const leaf = leafOf(value, name);
  if (leaf !== undefined) return leaf === soFar ? leaf : mergeTypes(soFar, leaf, name);
  const kind = isList(value) ? 'items' : 'fields';
  const type =
    typeof soFar === 'object' && kind in soFar
      ? soFar
      : mergeTypes(soFar, kind === 'items' ? { items: undefined } : { fields: new Map() }, name);
  if (typeof type !== 'object') return type;
  if ('items' in type) for (const item of value as unknown[]) type.items = widen(type.items, item, name);
  else
    for (const [key, inner] of Object.entries(value))
      type.fields.set(key, widen(type.fields.get(key), inner, name ? `${name}.${key}` : key));
  return type;
}

function leafOf(value: NonNullable<unknown>, name: string): keyof typeof LEAVES | undefined {
  const type = typeof value;
  if (type === 'number') return Number.isSafeInteger(value) && !Object.is(value, -0) ? 'integer' : 'number';
  if (type === 'string' || type === 'boolean') return type;
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return 'bigint';
  if (value instanceof Date && !Number.isNaN(value.getTime())) return 'date';
  if (value instanceof Uint8Array) return 'bytes';
  if (typeof value === 'object' && !(value instanceof Date) && (isList(value) || !(Symbol.iterator in value)))
    return undefined;
  const what =
    type === 'bigint'
      ? 'a bigint of more than 64 bits'
      : value instanceof Date
        ? 'an invalid date'
        : `a ${value.constructor?.name}`;
  throw new Unfit(`The column '${name}' holds ${what}, which Parquet cannot. Map it to an array or a string.`);
}

export function mergeTypes(a: ColumnType, b: ColumnType, name = ''): ColumnType {
  if (a === undefined || b === undefined || a === b) return a ?? b;
  if (typeof a === 'object' && typeof b === 'object') {
    if ('items' in a && 'items' in b) return { items: mergeTypes(a.items, b.items, name) };
    if ('fields' in a && 'fields' in b) {
      const fields = new Map(a.fields);
      for (const [key, type] of b.fields)
        fields.set(key, mergeTypes(fields.get(key), type, name ? `${name}.${key}` : key));
      return { fields };
    }
  }
  const other = a === 'integer' ? b : b === 'integer' ? a : undefined;
  if (other === 'number' || other === 'bigint') return other;
  const [first, second] = [a, b].map((type) =>
    typeof type === 'string' ? type : 'items' in type ? 'array' : 'object',
  );
  throw new Unfit(
    `The column '${name}' holds values of two types, ${first} and ${second}. In Parquet a column has one.`,
  );
}

/** The schema's elements for a column, in Parquet's order. One that was always missing is text. */
export function elementsOf(name: string, type: ColumnType): SchemaElement[] {
  const own = { name, repetition_type: 'OPTIONAL' } as const;
  if (typeof type !== 'object') return [{ ...own, ...LEAVES[type ?? 'string'] }];
  if ('items' in type) {
    const list = { name: 'list', repetition_type: 'REPEATED', num_children: 1 } as const;
    return [{ ...own, converted_type: 'LIST', num_children: 1 }, list, ...elementsOf('element', type.items)];
  }
  if (type.fields.size === 0)
    throw new Unfit(`The objects in '${name}' have no fields, and Parquet needs at least one.`);
  return [
    { ...own, num_children: type.fields.size },
    ...[...type.fields].flatMap(([key, inner]) => elementsOf(key, inner)),
  ];
}

/** A value as the writer takes it. */
export function stored(value: unknown, type: ColumnType): unknown {
  if (value === undefined || value === null) return null;
  if (type === 'integer' || type === 'bigint') return BigInt(value as number);
  if (typeof type !== 'object') return value;
  if ('items' in type) return Array.from(value as unknown[], (item) => stored(item, type.items));
  return Object.fromEntries([...type.fields].map(([key, inner]) => [key, stored(ownField(value, key), inner)]));
}

export const ownField = (value: object, key: string): unknown =>
  Object.hasOwn(value, key) ? (value as Record<string, unknown>)[key] : undefined;

export function holdsBigint(type: ColumnType): boolean {
  if (typeof type !== 'object') return type === 'bigint';
  return 'items' in type ? holdsBigint(type.items) : [...type.fields.values()].some(holdsBigint);
}
