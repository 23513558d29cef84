// Finds the delimiter and the header from a file's first rows: each delimiter is tried, and the one that gives the
// most regular table wins.
import { LIMITS } from '../limits.ts';
import { parseDecimal } from '../numbers.ts';
import { RowScanner } from './row-scanner.ts';

const SAMPLE_ROWS = 100;
/** In the order that settles a draw: commas are common in text, tabs rare, and bars often part a list in a cell. */
const DELIMITERS = ['\t', ';', ',', '|'];

export interface SampleRow {
  start: number;
  end: number;
  text: string;
  cells: string[];
  used: number;
  fault: string | undefined;
}

export interface Table {
  delimiter: string;
  /** The commonest number of cells. */
  width: number;
  titles: SampleRow[];
  /** The header, if the table has one. */
  first: SampleRow;
  rest: SampleRow[];
  /** Another delimiter that fits just as well. */
  rival?: string;
  /** What would have been the header, but for too many titles above it. */
  lateHeader?: SampleRow;
}

interface Known {
  /** Whether the bytes are all of the file. */
  isWhole: boolean;
  hasHeader: boolean;
  delimiter?: string;
}

/** Undefined when the bytes hold no whole row. */
export function findTable(bytes: Buffer, { isWhole, hasHeader, delimiter }: Known): Table | undefined {
  // Excel's way to name the delimiter.
  const declared = /^\s*"?sep=([\t -!#-~])"?[,;\t ]*(?:\r\n?|\n)/i.exec(bytes.toString('latin1', 0, 4096));
  const known = delimiter ?? declared?.[1];
  const tables = (known === undefined ? DELIMITERS : [known]).map((candidate) =>
    tableOf(sampleRows(bytes, declared?.[0].length ?? 0, candidate, isWhole), candidate, hasHeader),
  );
  if (!tables.every((table) => table !== undefined)) return undefined;
  const [best, second] = tables
    .filter((table) => (hasHeader ? table.first.cells.length : table.width) > 1)
    .sort((a, b) => regularity(b) - regularity(a) || b.first.cells.length - a.first.cells.length);
  const lateHeader = tables.find((table) => table.lateHeader)?.lateHeader;
  if (best === undefined) return { ...(tables.find((table) => table.delimiter === ',') ?? tables[0]), lateHeader };
  const isDraw = second !== undefined && regularity(second) === regularity(best);
  return { ...best, rival: isDraw ? second.delimiter : undefined, lateHeader };
}

function sampleRows(bytes: Buffer, start: number, delimiter: string, isWhole: boolean): SampleRow[] {
  const scanner = new RowScanner(bytes, { delimiter, width: 0 }, isWhole);
  scanner.position = start;
  const rows: SampleRow[] = [];
  while (rows.length < SAMPLE_ROWS && scanner.next()) {
    const { start, position: end, used, fault } = scanner;
    if (used === 0 && fault === undefined) continue;
    rows.push({ start, end, text: bytes.toString('utf8', start, end), cells: scanner.cells(), used, fault });
  }
  // A row that is empty under one delimiter must not make a table under another.
  return rows.filter((row) => /[^\s,;]/.test(row.text));
}

function tableOf(rows: SampleRow[], delimiter: string, hasHeader: boolean): Table | undefined {
  if (rows.length === 0) return undefined;
  const width = usualWidth(rows, hasHeader);
  const filled = Math.max(1, ...rows.filter((row) => row.cells.length === width).map((row) => row.used));
  const header = hasHeader ? rows.findIndex((row) => !looksLikeTitle(row, filled, delimiter)) : 0;
  const hasTitles = header > 0 && startsTable(rows, header, filled);
  const at = hasTitles && header <= LIMITS.headerLines ? header : 0;
  const lateHeader = hasTitles && at === 0 ? rows[header] : undefined;
  return { delimiter, width, titles: rows.slice(0, at), first: rows[at], rest: rows.slice(at + 1), lateHeader };
}

/** Lone cells at the top may be titles. */
function usualWidth(rows: SampleRow[], mayHaveTitles: boolean): number {
  const firstWide = mayHaveTitles ? rows.findIndex((row) => row.cells.length > 1) : 0;
  const counts = new Map<number, number>();
  for (const { cells } of rows.slice(Math.max(0, firstWide)))
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [[usual]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return usual;
}

/** A header that merely lacks a name or two is not a title: its rows are then refused as ragged. */
function looksLikeTitle(row: SampleRow, width: number, delimiter: string): boolean {
  if (width === 1) return false;
  // One word above lists such as `Drama|Crime` is the name of their column.
  if (row.used <= 1) return delimiter !== '|' || /\S \S/.test(row.text);
  if (fits(row, width)) return false;
  const isProse = row.text.startsWith('#') || row.text.includes(`${delimiter} `);
  return isProse || row.used * 2 < width;
}

/** A list of one column, in which some line happens to hold a delimiter, must not pass for titles above a table. */
function startsTable(rows: SampleRow[], header: number, width: number): boolean {
  const table = rows.slice(header);
  const isRegular = table.filter((row) => fits(row, width)).length * 2 > table.length;
  return isRegular && fits(table[0], width) && !isAllNumbers(table[0]) && (table.length > 1 || header === 1);
}

function fits(row: SampleRow, width: number): boolean {
  return row.fault === undefined && row.cells.length >= width && row.used <= width;
}

export function isAllNumbers({ cells, used }: SampleRow): boolean {
  return cells.slice(0, used).every((cell) => !Number.isNaN(parseDecimal(cell, true)));
}

/** The share of the sample that belongs to the table. */
function regularity({ titles, first, rest }: Table): number {
  const belongs = (row: SampleRow): boolean =>
    row.fault === undefined && row.cells.length >= first.used && row.used <= first.cells.length;
  return [first, ...rest].filter(belongs).length / (titles.length + 1 + rest.length);
}
