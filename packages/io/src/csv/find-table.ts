// Finds the delimiter and the header from a file's first rows: each delimiter is tried, and the one that gives the
// most regular table wins.
import { LIMITS } from '../limits.ts';
import { parseDecimal } from '../numbers.ts';
import { RowScanner } from './row-scanner.ts';

const SAMPLE_ROWS = 100;
/** In the order that settles a draw: commas are common in text, and tabs rare. */
const DELIMITERS = ['\t', ';', ','];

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
  titles: SampleRow[];
  header: SampleRow;
  body: SampleRow[];
  /** Another delimiter that fits just as well. */
  rival?: string;
}

/** Undefined when the text has no whole row. */
export function findTable(text: string, isWhole: boolean, delimiter?: string): Table | undefined {
  // Excel's way to name the delimiter.
  const declared = /^\s*"?sep=([\t -!#-~])"?[,;\t ]*(?:\r\n?|\n)/i.exec(text);
  const known = delimiter ?? declared?.[1];
  const tables = (known === undefined ? DELIMITERS : [known]).map((candidate) =>
    tableOf(sampleRows(text, declared?.[0].length ?? 0, candidate, isWhole), candidate),
  );
  if (tables.includes(undefined)) return undefined;
  const [best, second] = (tables as Table[])
    .filter((table) => table.header.cells.length > 1)
    .sort((a, b) => regularity(b) - regularity(a) || b.header.cells.length - a.header.cells.length);
  if (best === undefined) return tables.at(-1);
  return second !== undefined && regularity(second) === regularity(best) ? { ...best, rival: second.delimiter } : best;
}

function sampleRows(text: string, start: number, delimiter: string, isWhole: boolean): SampleRow[] {
  const scanner = new RowScanner(text, { delimiter, width: 0 }, isWhole);
  scanner.position = start;
  const rows: SampleRow[] = [];
  while (rows.length < SAMPLE_ROWS && scanner.next()) {
    const { start, position: end, used, fault } = scanner;
    if (used === 0 && fault === undefined) continue;
    rows.push({ start, end, text: text.slice(start, end), cells: scanner.cells.slice(0, scanner.count), used, fault });
  }
  // A row that is empty under one delimiter must not make a table under another.
  return rows.filter((row) => /[^\s,;]/.test(row.text));
}

function tableOf(rows: SampleRow[], delimiter: string): Table | undefined {
  if (rows.length === 0) return undefined;
  const width = usualWidth(rows);
  const first = rows.findIndex((row) => !looksLikeTitle(row, width, delimiter));
  const at = first > 0 && first <= LIMITS.headerLines && startsTable(rows, first, width) ? first : 0;
  return { delimiter, titles: rows.slice(0, at), header: rows[at], body: rows.slice(at + 1) };
}

/** The commonest number of cells, less any that are always empty. Lone cells at the top may be titles. */
function usualWidth(rows: SampleRow[]): number {
  const firstWide = rows.findIndex((row) => row.cells.length > 1);
  const counts = new Map<number, number>();
  for (const { cells } of rows.slice(Math.max(0, firstWide)))
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [[usual]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return Math.max(1, ...rows.filter((row) => row.cells.length === usual).map((row) => row.used));
}

/** A header that merely lacks a name or two is not a title: its rows are then refused as ragged. */
function looksLikeTitle(row: SampleRow, width: number, delimiter: string): boolean {
  if (width === 1) return false;
  if (row.used <= 1) return true;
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
function regularity({ titles, header, body }: Table): number {
  const belongs = (row: SampleRow): boolean =>
    row.fault === undefined && row.cells.length >= header.used && row.used <= header.cells.length;
  return [header, ...body].filter(belongs).length / (titles.length + 1 + body.length);
}
