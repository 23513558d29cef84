import type { Context, RDD } from 'kindling';
import { openTable, type TableOptions } from 'kindling/tables';
import { sumOf } from '../../sizing.ts';
import { ValueJoin } from '../band/value-join.ts';
import type { Matches } from '../matches.ts';
import type { Rows } from '../rows.ts';
import { rowsOfTable } from './table-rows.ts';

/** The numbers in one column of a table. */
export interface Values {
  /** The ordered pairs of values, each with itself too, that differ by less than `width`. */
  bandJoin(width: number): Matches;
}

/**
 * Reads a column of numbers, by its name or its number from 1, with no object for each row. With `listed`, a value
 * keeps the number of its row, and prints as `row<TAB>value`.
 *
 * @example
 * ```ts
 * writeFileSync('prices.csv', 'item,price\na,$99.00\nb,NA\nc,$99.50\n');
 * await (await readValues(sc, 'prices.csv', 'price')).bandJoin(1).count(); // => 4n
 * ```
 */
export async function readValues(
  sc: Context,
  path: string,
  column: string,
  options: TableOptions & { listed?: boolean } = {},
): Promise<Values> {
  const table = await openTable(sc, path, options, { roles: [{ names: [column] }] });
  const found = table.named(column);
  const values = (await rowsOfTable(table, [found], options.listed ? 'number' : 'none')).cache();
  if (await endsInItsSum(values)) {
    sc.notice(
      `${path}: the last ${found.name} is the sum of the others. If that is a row of totals, remove it: it counts.`,
    );
  }
  return { bandJoin: (width) => new ValueJoin(values, values, width) };
}

/** The sign of a row of totals that has no word for it. A spreadsheet shows the sum rounded, as a rule to cents. */
async function endsInItsSum(values: RDD<Rows>): Promise<boolean> {
  const parts = await values.mapPartitions(addUp).collect();
  const last = parts.at(-1)?.last ?? 0;
  const others = sumOf(parts, ({ sum }) => sum) - last;
  return (
    sumOf(parts, ({ rows }) => rows) > 2 &&
    last !== 0 &&
    Math.abs(others - last) <= Math.min(0.005, Math.abs(last) / 1e3) + Math.abs(last) / 1e9
  );
}

export function addUp(blocks: Iterable<Rows>): { rows: number; sum: number; last: number }[] {
  let [rows, sum, last] = [0, 0, 0];
  for (const { columns } of blocks) {
    for (let row = 0; row < columns.numbers.length; row++, rows++) sum += last = columns.numbers[row];
  }
  return rows > 0 ? [{ rows, sum, last }] : [];
}
