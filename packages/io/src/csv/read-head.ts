import { excerpt, InputError, lineError } from '../errors.ts';
import type { InputFile } from '../files/list-files.ts';
import { LIMITS } from '../limits.ts';
import { readChunks } from '../text/read-chunks.ts';
import { findTable, isAllNumbers, type Table } from './find-table.ts';
import { countLines, lineAt, type Dialect } from './row-scanner.ts';

const SAMPLE_LENGTH = 2 ** 17;

/** What the top of a CSV file says about the rest. */
export interface Head extends Dialect {
  names: string[];
  /** The lines up to the header's last. */
  headLines: number;
}

export interface HeadOptions {
  /** One ASCII character. Default: `,`, `;` or tab, whichever fits. */
  delimiter?: string;
  notice?(message: string): void;
}

/** Undefined for a file with no rows at all. */
export function readHead(file: InputFile, { delimiter, notice }: HeadOptions): Head | undefined {
  if (delimiter !== undefined && !/^[^"\r\n\0\x80-\uffff]$/.test(delimiter)) {
    throw new InputError(`A delimiter is one ASCII character other than a quote, not ${JSON.stringify(delimiter)}.`);
  }
  const { text, table, undecodable } = sample(file, delimiter);
  const headLines = table === undefined ? Infinity : countLines(text, 0, table.header.end);
  // A bad line further down is for the reader to report or skip.
  if (undecodable !== undefined && undecodable.lineNumber! <= headLines) throw undecodable;
  if (table === undefined) return undefined;

  const { header } = table;
  const lineNumberOf = (row: { start: number }): number => countLines(text, 0, row.start) + 1;
  const fault = header.cells.length > LIMITS.columns ? `over the limit of ${LIMITS.columns} columns` : header.fault;
  if (fault !== undefined) throw lineError(file.name, lineNumberOf(header), lineAt(text, header.start), fault);

  const say = (row: { start: number }, what: string): void =>
    notice?.(`${file.name}, line ${lineNumberOf(row)}: ${what}: ${excerpt(lineAt(text, row.start))}`);
  for (const title of table.titles) say(title, 'skipped as a title');
  if (isAllNumbers(header)) say(header, 'taken as the header, though it holds only numbers');
  if (table.rival !== undefined) {
    say(header, `split at ${JSON.stringify(table.delimiter)}, though ${JSON.stringify(table.rival)} would fit too`);
  }
  const names = columnNames(table, (name, renamed) =>
    say(header, `"${excerpt(name)}" is repeated, and read as "${excerpt(renamed)}"`),
  );
  return { delimiter: table.delimiter, width: names.length, names, headLines };
}

function sample(file: InputFile, delimiter?: string): { text: string; table?: Table; undecodable?: InputError } {
  let text = '';
  let undecodable: InputError | undefined;
  let enough = SAMPLE_LENGTH;
  const onBadLine = (error: InputError): void => void (undecodable ??= error);
  const options = { chunkBytes: SAMPLE_LENGTH, keepLineEnds: true, onBadLine };
  for (const chunk of readChunks({ file, start: 0, end: file.size }, options)) {
    text += chunk.text();
    if (text.length < enough) continue;
    const table = findTable(text, false, delimiter);
    if (table !== undefined || undecodable !== undefined) return { text, table, undecodable };
    enough *= 2;
  }
  return { text, table: findTable(text, true, delimiter), undecodable };
}

/** Unique names. A column without one is called as in Spark, unless it is only a delimiter at the end of each row. */
function columnNames({ header, body }: Table, onRepeat: (name: string, renamed: string) => void): string[] {
  const width = Math.min(header.cells.length, Math.max(header.used, ...body.map((row) => row.used)));
  const typed = header.cells.slice(0, width).map((cell, index) => cell.trim() || `_c${index}`);
  const taken = new Set(typed);
  const copies = new Map<string, number>();
  return typed.map((name) => {
    let copy = (copies.get(name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${name}_${copy}`)) copy++;
    copies.set(name, copy);
    if (copy === 1) return name;
    taken.add(`${name}_${copy}`);
    onRepeat(name, `${name}_${copy}`);
    return `${name}_${copy}`;
  });
}
