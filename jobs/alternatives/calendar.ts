import type { Context, RDD } from 'kindling';
import { parseAvailable, parseId } from '../listings/cells.ts';
import { type DateOrder, needsOrder, orderIn, parseDate } from '../listings/dates.ts';
import { findTable } from '../listings/tables.ts';

/** The listings that are vacant on a date, each once. */
export async function vacantOn(
  sc: Context,
  folder: string,
  date: string,
  skipBadLines: boolean,
): Promise<RDD<[id: string, vacant: boolean]>> {
  const { path, columns } = await findTable(sc, folder, 'calendar', ['listing_id', 'date', 'available']);
  const order = await dateOrderOf(sc, path);
  // Dates in this form sort as text.
  const span = sc.accumulator<string[]>([], { merge: (a, b) => firstAndLast([...a, ...b].sort()) });
  const thatDay = sc
    .parseCsv(
      path,
      (row) => ({
        id: parseId(row.listing_id),
        day: parseDate(row.date, order),
        vacant: parseAvailable(row.available),
      }),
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

/** In a calendar of dates such as 01/02/2016, the first with a number above 12 says how to read them all. */
async function dateOrderOf(sc: Context, path: string): Promise<DateOrder | undefined> {
  const [file] = await sc.describeFiles(path);
  if (!file.head('csv')?.firstRows.flat().some(needsOrder)) return undefined;
  const [order] = await sc
    .cellBatches(path, { format: 'csv', columns: ['date'], skipBadLines: 'quietly' })
    .flatMap((batch) => Array.from({ length: batch.rows }, (_, row) => orderIn(batch.cell(row, 0)) ?? []).flat())
    .take(1);
  return order;
}

function firstAndLast(days: string[]): string[] {
  return days.length === 0 ? [] : [days[0], days.at(-1)!];
}
