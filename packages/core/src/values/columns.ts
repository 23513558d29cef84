// Reads the frames of version 1 object files, in which a batch is turned into columns for as long as its records agree.
import { bytesOf, copyAs } from './typed-arrays.ts';

export type Column =
  | [tag: 'numbers', className: string, bytes: Uint8Array]
  | [tag: 'strings', encoding: BufferEncoding, text: Uint8Array, lengths: Column]
  | [tag: 'tuples', fields: Column[]]
  | [tag: 'lists', lengths: Column, elements: Column]
  | [tag: 'values', values: unknown[]];

/** Cuts a string or an array into pieces of these lengths. */
function cut(whole: string | unknown[], lengths: number[]): unknown[] {
  const pieces = new Array<unknown>(lengths.length);
  for (let i = 0, start = 0; i < lengths.length; i++) pieces[i] = whole.slice(start, (start += lengths[i]));
  return pieces;
}

export function fromColumn(column: Column): unknown[] {
  switch (column[0]) {
    case 'numbers':
      return Array.from(copyAs(column[1], column[2]) as Float64Array);
    case 'strings':
      return cut(bytesOf(column[2]).toString(column[1]), fromColumn(column[3]) as number[]);
    case 'tuples': {
      const fields = column[1].map(fromColumn);
      return fields[0].map((_, row) => fields.map((field) => field[row]));
    }
    case 'lists':
      return cut(fromColumn(column[2]), fromColumn(column[1]) as number[]);
    case 'values':
      return column[1];
  }
}
