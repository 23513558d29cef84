import { excerpt, InputError, lineError } from '../errors.ts';
import type { InputFile } from '../files/list-files.ts';
import { LIMITS } from '../limits.ts';
import type { HeadOptions, TableHead } from '../table/table-form.ts';
import { countLineEnds, lineFrom } from '../text/line-ends.ts';
import { readChunks } from '../text/read-chunks.ts';
import { findTable, isAllNumbers, type Table } from './find-table.ts';
import type { Dialect } from './row-scanner.ts';

const SAMPLE_BYTES = 2 ** 17;

export interface Head extends Dialect, Omit<TableHead, 'delimiter'> {
  /** The lines above the first row. */
  headLines: number;
}

/** Undefined for a file with no rows at all. */
export function readHead(file: InputFile, { delimiter, header: given = true, notice }: HeadOptions): Head | undefined {
  if (delimiter !== undefined && !/^[^"\r\n\0\x80-\uffff]$/.test(delimiter)) {
    throw new InputError(`A delimiter is one ASCII character other than a quote, not ${JSON.stringify(delimiter)}.`);
  }
  const hasHeader = given === true;
  const { bytes, table, undecodable } = sample(file, hasHeader, delimiter);
  const headLines = table === undefined ? Infinity : countLineEnds(bytes, 0, table.first[hasHeader ? 'end' : 'start']);
  // A bad line further down is for the reader to report or skip.
  if (undecodable !== undefined && undecodable.lineNumber! <= headLines) throw undecodable;
  if (table === undefined) return undefined;

  const { first, rest, titles, rival, lateHeader } = table;
  const lineNumberOf = (row: { start: number }): number => countLineEnds(bytes, 0, row.start) + 1;
  const tooWide = first.cells.length > LIMITS.columns ? `over the limit of ${LIMITS.columns} columns` : undefined;
  const fault = tooWide ?? (hasHeader ? first.fault : undefined);
  if (fault !== undefined) throw lineError(file.name, lineNumberOf(first), lineFrom(bytes, first.start), fault);

  const say = (row: { start: number }, what: string): void =>
    notice?.(`${file.name}, line ${lineNumberOf(row)}: ${what}: ${excerpt(lineFrom(bytes, row.start))}`);
  for (const title of titles) say(title, 'skipped as a title');
  if (hasHeader && isAllNumbers(first)) say(first, 'taken as the header, though it holds only numbers');
  if (rival !== undefined) {
    say(first, `split at ${JSON.stringify(table.delimiter)}, though ${JSON.stringify(rival)} would fit too`);
  }
  const onRepeat = (name: string, renamed: string): void =>
    say(first, `"${excerpt(name)}" is repeated, and read as "${excerpt(renamed)}"`);
  const names = hasHeader ? headerCells(table) : given || new Array<string>(table.width).fill('');
  const columns = uniqueNames(names, onRepeat);
  return {
    columns,
    hasHeader,
    delimiter: table.delimiter,
    width: columns.length,
    headLines,
    firstRows: (hasHeader ? rest : [first, ...rest]).map(({ cells }) => cells),
    doubt:
      lateHeader &&
      `A table seems to begin on line ${lineNumberOf(lateHeader)}, past the limit of ${LIMITS.headerLines} title lines.`,
  };
}

interface Sample {
  bytes: Buffer;
  table?: Table;
  undecodable?: InputError;
}

function sample(file: InputFile, hasHeader: boolean, delimiter?: string): Sample {
  let bytes = Buffer.alloc(0);
  let undecodable: InputError | undefined;
  let enough = SAMPLE_BYTES / 2;
  const onBadLine = (error: InputError): void => void (undecodable ??= error);
  const options = { chunkBytes: SAMPLE_BYTES, keepLineEnds: true, onBadLine };
  for (const chunk of readChunks({ file, start: 0, end: file.size }, options)) {
    bytes = Buffer.concat([bytes, chunk.bytes]);
    if (bytes.length < enough) continue;
    const table = findTable(bytes, { isWhole: false, hasHeader, delimiter });
    if (table !== undefined || undecodable !== undefined) return { bytes, table, undecodable };
    enough *= 2;
  }
  return { bytes, table: findTable(bytes, { isWhole: true, hasHeader, delimiter }), undecodable };
}

/** Without an empty last cell that is only a delimiter at the end of each row. */
function headerCells({ first, rest }: Table): string[] {
  return first.cells.slice(0, Math.max(first.used, ...rest.map((row) => row.used)));
}

/** A column without a name is called as in Spark. */
function uniqueNames(names: readonly string[], onRepeat: (name: string, renamed: string) => void): string[] {
  const typed = names.map((cell, index) => cell.trim() || `_c${index}`);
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
