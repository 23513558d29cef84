// The records of a batch mostly share a shape. A thousand [word, count] pairs are encoded far faster as one long
// string and one typed array than one by one, so a batch is turned into columns for as long as its records agree.
import { escape } from './msgpack.ts';
import { bytesOf, copyAs } from './typed-arrays.ts';

/** Object files hold these tags, so they must not change. */
export type Column =
  | [tag: 'numbers', className: string, bytes: Uint8Array]
  | [tag: 'strings', encoding: BufferEncoding, text: Uint8Array, lengths: Column]
  | [tag: 'tuples', fields: Column[]]
  | [tag: 'lists', lengths: Column, elements: Column]
  | [tag: 'values', values: unknown[]];

/** Below this, columns cost more than they save. */
const FEW = 8;
const MAX_TUPLE = 8;
const MAX_COLUMN_DEPTH = 6;

function numberColumn(values: unknown[]): Column | undefined {
  let bits = 0;
  let whole = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'number') return undefined;
    if ((value | 0) !== value || (value === 0 && 1 / value < 0)) whole = false;
    bits |= value;
  }
  const Numbers = !whole ? Float64Array : bits >>> 8 === 0 ? Uint8Array : Int32Array;
  const numbers = new Numbers(values.length);
  for (let i = 0; i < values.length; i++) numbers[i] = values[i] as number;
  return ['numbers', Numbers.name, bytesOf(numbers)];
}

function stringColumn(values: unknown[]): Column | undefined {
  const lengths = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'string') return undefined;
    lengths[i] = value.length;
  }
  const text = values.join('');
  const encoding = /[^\0-\xff]/.test(text) ? 'utf16le' : 'latin1';
  return ['strings', encoding, Buffer.from(text, encoding), numberColumn(lengths)!];
}

function arrayColumn(values: unknown[], depth: number): Column | undefined {
  let width = (values[0] as unknown[]).length;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Array.isArray(value) || value.constructor !== Array) return undefined;
    if (value.length !== width) width = 0;
  }
  const rows = values as unknown[][];
  if (width > 0 && width <= MAX_TUPLE) {
    return ['tuples', Array.from({ length: width }, (_, field) => toColumn(fieldOf(rows, field), depth))];
  }
  const elements: unknown[] = [];
  for (const row of rows) for (let i = 0; i < row.length; i++) elements.push(row[i]);
  return ['lists', numberColumn(rows.map((row) => row.length))!, toColumn(elements, depth)];
}

function fieldOf(rows: unknown[][], field: number): unknown[] {
  const values = new Array<unknown>(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = rows[i][field];
  return values;
}

function uniformColumn(values: unknown[], depth: number): Column | undefined {
  const [first] = values;
  if (typeof first === 'number') return numberColumn(values);
  if (typeof first === 'string') return stringColumn(values);
  return Array.isArray(first) && depth < MAX_COLUMN_DEPTH ? arrayColumn(values, depth + 1) : undefined;
}

export function toColumn(values: unknown[], depth = 0): Column {
  const column = values.length < FEW ? undefined : uniformColumn(values, depth);
  return column ?? ['values', escape(values, depth - 1) as unknown[]];
}

function fromNumbers(numbers: ArrayLike<number>): number[] {
  const values = new Array<number>(numbers.length);
  for (let i = 0; i < numbers.length; i++) values[i] = numbers[i];
  return values;
}

/** Cuts a string or an array into pieces of these lengths. */
function cut(whole: string | unknown[], lengths: number[]): unknown[] {
  const pieces = new Array<unknown>(lengths.length);
  for (let i = 0, start = 0; i < lengths.length; i++) pieces[i] = whole.slice(start, (start += lengths[i]));
  return pieces;
}

function fromFields(fields: unknown[][]): unknown[] {
  const [a, b, c] = fields;
  const rows = new Array<unknown>(a.length);
  if (fields.length === 2) for (let i = 0; i < a.length; i++) rows[i] = [a[i], b[i]];
  else if (fields.length === 3) for (let i = 0; i < a.length; i++) rows[i] = [a[i], b[i], c[i]];
  else for (let i = 0; i < a.length; i++) rows[i] = fieldOf(fields, i);
  return rows;
}

export function fromColumn(column: Column): unknown[] {
  switch (column[0]) {
    case 'numbers':
      return fromNumbers(copyAs(column[1], column[2]) as Float64Array);
    case 'strings':
      return cut(bytesOf(column[2]).toString(column[1]), fromColumn(column[3]) as number[]);
    case 'tuples':
      return fromFields(column[1].map(fromColumn));
    case 'lists':
      return cut(fromColumn(column[2]), fromColumn(column[1]) as number[]);
    case 'values':
      return column[1];
  }
}
