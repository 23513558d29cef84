// Dates as people and spreadsheets write them.
import { BadLine } from 'kindling';

/** Which of day and month comes first in a date such as 01/02/2016. */
export type DateOrder = 'day first' | 'month first';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const MIDNIGHT = /(?:[ T](?:0?0:00(?::00(?:\.0+)?)?(?:Z|\+00:?00)?|12:00(?::00)? ?AM))$/i;
/** Wherever dots are used, the day comes first. */
const UNAMBIGUOUS = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})$/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[- ](?<month>[a-z]{3,9})\.?,?[- ](?<year>\d{4}|\d\d)$/i,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/i,
];
const EITHER_ORDER = /^(\d\d?)[-/](\d\d?)[-/](\d{4})$/;

const dayIn = (cell: string): string => cell.trim().replace(MIDNIGHT, '');

/** Whether the date is written in a form that some countries read one way, and some the other. */
export function needsOrder(cell: string): boolean {
  return EITHER_ORDER.test(dayIn(cell));
}

/** The order that such a date proves, by a number above 12. */
export function orderIn(cell: string): DateOrder | undefined {
  const [, first, second] = EITHER_ORDER.exec(dayIn(cell)) ?? [];
  return +first > 12 ? 'day first' : +second > 12 ? 'month first' : undefined;
}

/** A day as `2016-12-29`. Throws `BadLine`, also for 01/02/2016 if the order is not known. */
export function parseDate(cell: string, order?: DateOrder): string {
  const text = dayIn(cell);
  const { year = '', month = '', day = '' } = partsOf(text, order) ?? {};
  const fullYear = year.length === 2 ? `20${year}` : year;
  const number = /^\d/.test(month) ? +month : MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  if (number >= 1 && number <= 12 && +day >= 1 && (+day <= 28 || +day <= daysIn(+fullYear, number))) {
    return `${fullYear}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`;
  }
  const doubt = year === '' && needsOrder(text) ? ', which could be either of two days' : '';
  throw new BadLine(
    `expected a date as year-month-day, or such as 29 Dec 2016, but found ${JSON.stringify(cell.slice(0, 60))}${doubt}`,
  );
}

function partsOf(text: string, order?: DateOrder): Record<string, string> | undefined {
  for (const form of UNAMBIGUOUS) {
    const parts = form.exec(text)?.groups;
    if (parts) return parts;
  }
  const [, first, second, year] = EITHER_ORDER.exec(text) ?? [];
  const known = order ?? orderIn(text) ?? (+first === +second ? 'day first' : undefined);
  if (year === undefined || known === undefined) return undefined;
  return known === 'day first' ? { year, month: second, day: first } : { year, month: first, day: second };
}

function daysIn(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}
