import type { Emit } from '@kindling/core';
import { take } from 'ix/iterable/operators/take';
import { shortened } from './spell.ts';

const MOST_ROWS = 60;

/** The event that hands the first of these rows to the views. */
export function exhibitOf(title: string, all: Iterable<string>): Parameters<Emit>[0] {
  const rows = Array.from(take<string>(MOST_ROWS + 1)(all), (row) => shortened(String(row)));
  return { type: 'exhibit', title, rows: rows.slice(0, MOST_ROWS), more: rows.length > MOST_ROWS };
}
