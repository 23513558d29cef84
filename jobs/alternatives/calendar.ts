import type { Context, RDD } from 'kindling';
import { parseAvailable, parseDate, parseId } from '../listings/cells.ts';
import { findTable } from '../listings/tables.ts';

/** The listings that are vacant on a date, each once. */
export async function vacantOn(
  sc: Context,
  folder: string,
  date: string,
  skipBadLines: boolean,
): Promise<RDD<[id: string, vacant: boolean]>> {
  const { path, columns } = await findTable(sc, folder, 'calendar', ['listing_id', 'date', 'available']);
  // Dates in this form sort as text.
  const span = sc.accumulator<string[]>([], { merge: (a, b) => firstAndLast([...a, ...b].sort()) });
  const thatDay = sc
    .parseCsv(
      path,
      (row) => ({ id: parseId(row.listing_id), day: parseDate(row.date), vacant: parseAvailable(row.available) }),
      { columns, skipBadLines },
    )
    .mapPartitions(function* (rows) {
      const days = new Set<string>();
      for (const { id, day, vacant } of rows) {
        days.add(day);
        if (day === date) yield [id, vacant] as [string, boolean];
      }
      span.add(firstAndLast([...days].sort()));
    })
    .reduceByKey((a, b) => a || b);

  if ((await thatDay.count()) === 0) {
    const known = span.value.length > 0 ? `It runs from ${span.value.join(' to ')}.` : 'It has no rows.';
    sc.notice(`${path} does not have ${date}, so nothing counts as vacant. ${known}`);
  }
  return thatDay.filter(([, vacant]) => vacant);
}

function firstAndLast(days: string[]): string[] {
  return days.length === 0 ? [] : [days[0], days.at(-1)!];
}
