// What a user is told when the input can be read, but perhaps not as it was meant.
import type { Context } from 'kindling';
import type { Table } from 'kindling/tables';
import type { Space } from './fields.ts';
import { splitLine } from './line-form.ts';
import type { InputOptions } from './options.ts';

export function adviseOn(sc: Context, path: string, table: Table, space: Space, options: InputOptions): void {
  if (space === 'plane' && table.placeIsInDegrees) {
    sc.notice('The places are longitudes and latitudes, so d is in degrees. For kilometres, give --km.');
  }
  if (table.format !== 'lines' || options.tokens !== undefined) return;
  const texts = table.firstLines.map((line) => splitLine(line, space, options.rowIds ?? false).at(-1)!);
  if (isCommaSeparated(texts)) {
    sc.notice(`${path}: commas were read as parts of the terms. If they separate the terms, give --tokens commas.`);
  }
}

/** Prose has a comma in a few of its gaps between words, and a list in half or more. */
function isCommaSeparated(texts: string[]): boolean {
  const text = texts.join(' ');
  const commas = text.split(',').length - 1;
  const gaps = text.split(/[\s,]+/).length - texts.length;
  return commas > 0 && 2 * commas >= Math.max(gaps, texts.length);
}

/** For a join that finds no pairs. */
export function whatToTry(space: Space, { tokens }: InputOptions): string {
  const looser = `a lower s${space === 'none' ? '' : ' or a greater d'}`;
  const typos = tokens === 'trigrams' ? '' : ', or --tokens trigrams for typos and accents';
  return `Try ${looser}${typos}.\n--why ID,ID says why two records are not a pair.`;
}
