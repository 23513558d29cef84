// The flags of every job that reads a table.
import { arg } from 'kindling';

/** What `openTable` reads of a job's values. All may be left out. */
export interface TableOptions {
  inputFormat?: 'lines' | 'csv' | 'json' | 'parquet';
  noHeader?: boolean;
  delimiter?: string;
  encoding?: string;
  skipBadLines?: boolean;
  id?: string;
  text?: readonly string[];
  x?: string;
  y?: string;
  withId?: string;
  withText?: readonly string[];
  withX?: string;
  withY?: string;
  rowIds?: boolean;
  /** The job's second file, if it has one. The columns that flags name may then be those of either file. */
  with?: string;
  /** Whether x and y are longitude and latitude. */
  km?: boolean;
}

function parseDelimiter(word: string): string {
  const delimiter = /^(\\t|tab)$/i.test(word) ? '\t' : word;
  if (/^[\t -!#-~]$/.test(delimiter) || /^(?![\0\r\n])\p{Cc}$/u.test(delimiter)) return delimiter;
  throw new Error(`expected one ASCII character other than a quote, or the word tab`);
}

/**
 * The flags for what cannot be told from a file's bytes, and `--skip-bad-lines`.
 *
 * @example
 * ```ts
 * const { tableOptions } = await import('kindling/tables');
 * const options = { ...tableOptions, limit: arg.integer({ default: 10 }) };
 * ```
 */
export const tableOptions = {
  inputFormat: arg.choice(['lines', 'csv', 'json', 'parquet'], {
    about: 'the form of the input, where its content misleads',
  }),
  noHeader: arg.flag({ about: "a table's first row is a record" }),
  delimiter: arg.custom(parseDelimiter, { name: 'CHAR', about: 'what separates the cells of a row, such as ; or tab' }),
  encoding: arg.text({ name: 'NAME', about: 'the encoding of the input, such as windows-1251 or shift_jis' }),
  skipBadLines: arg.flag({ about: 'leave out malformed lines, and say how many' }),
};

/** The flags that name the columns of ids and of text. */
export const recordOptions = {
  id: arg.text({ name: 'COLUMN', about: "a table's column of ids, by name or by number from 1" }),
  text: arg.text({ name: 'COLUMN', many: true, about: "a table's column of text" }),
  withId: arg.text({ name: 'COLUMN', about: '--id for the second file, where it differs' }),
  withText: arg.text({ name: 'COLUMN', many: true, about: '--text for the second file, where it differs' }),
  rowIds: arg.flag({ about: 'number the records from 1; a line then has no id at its start' }),
};

/** The flags that name the columns of a place. */
export const placeColumnOptions = {
  x: arg.text({ name: 'COLUMN', about: "a table's column for x or the longitude, or of WKT points" }),
  y: arg.text({ name: 'COLUMN', about: "a table's column for y or the latitude" }),
  withX: arg.text({ name: 'COLUMN', about: '--x for the second file, where it differs' }),
  withY: arg.text({ name: 'COLUMN', about: '--y for the second file, where it differs' }),
};
