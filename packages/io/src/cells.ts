import { parseDecimal } from './numbers.ts';

/** The column called by the first of `names` that the header has, ignoring case, spaces and underscores. */
export function findColumn(header: readonly string[], names: readonly string[]): string | undefined {
  for (const name of names) {
    const found = header.includes(name) ? name : header.find((column) => looseName(column) === looseName(name));
    if (found !== undefined) return found;
  }
  return undefined;
}

function looseName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_]+/g, '');
}

export type Cell = string | number | bigint | boolean | null | undefined;

/** One row of a CSV or TSV file, without its line end. Text that a spreadsheet would run gets a leading `'`, unless `guardFormulas` is false. */
export function formatRow(cells: readonly Cell[], delimiter = ',', { guardFormulas = true } = {}): string {
  const row = cells.map((cell) =>
    quoted(typeof cell === 'string' && guardFormulas ? defused(cell) : String(cell ?? ''), delimiter),
  );
  // A lone empty cell would be a blank line.
  return cells.length === 1 && row[0] === '' ? '""' : row.join(delimiter);
}

function defused(text: string): string {
  const isFormula =
    /^(?:[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/.test(text) && Number.isNaN(parseDecimal(text, true));
  return isFormula ? `'${text}` : text;
}

/** Spaces at either end are quoted too, since a reader drops bare ones. */
function quoted(text: string, delimiter: string): string {
  const needsQuotes = text.includes(delimiter) || /["\r\n]|^[ \t]|[ \t]$/.test(text);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}
