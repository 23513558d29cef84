// How the values of JSON and Parquet, which have types and may be nested, become the text of cells.
import { isGeometry, wktOf } from './geometry.ts';

/** The names that lead to a value, such as `['user', 'name']`. */
export type FieldPath = readonly string[];

export function valueAt(record: unknown, path: FieldPath, from = 0): unknown {
  let value = record;
  for (let i = from; i < path.length; i++) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, path[i])) return undefined;
    value = (value as Record<string, unknown>)[path[i]];
  }
  return value;
}

const BEYOND_LATIN = /[\u0300-\uffff]/;

/** A missing value is an empty cell, and a list has commas between its items. */
export function cellOf(value: unknown): string {
  if (typeof value === 'string') return BEYOND_LATIN.test(value) ? value.toWellFormed().normalize() : value;
  if (value === undefined || value === null || Number.isNaN(value)) return '';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return value.map(cellOf).join(', ');
  if (value instanceof Date) return (value.toJSON() ?? '').replace('T00:00:00.000Z', '');
  if (value instanceof Uint8Array) return new TextDecoder().decode(value).normalize();
  return isGeometry(value) ? wktOf(value) : Object.values(value).map(cellOf).join(', ');
}
