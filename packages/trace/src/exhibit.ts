import type { Emit } from '@kindling/core';
import { shortened } from './spell.ts';

const MOST_ROWS = 60;

/** The event that hands the first of these rows to the views. */
export function exhibitOf(title: string, all: Iterable<string>): Parameters<Emit>[0] {
  const rows: string[] = [];
  for (const row of all) if (rows.push(shortened(String(row))) > MOST_ROWS) break;
  return { type: 'exhibit', title, rows: rows.slice(0, MOST_ROWS), more: rows.length > MOST_ROWS };
}
