import { LIMITS } from '../limits.ts';
import { CR, LF } from '../text/line-ends.ts';

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;

/** What `closeQuote` may return instead of a position. */
const NEEDS_MORE = -1;
const MALFORMED = -2;

export interface Dialect {
  delimiter: string;
  /** The cells in a row, or 0 while that is unknown. */
  width: number;
}

/**
 * Cuts text into rows and cells, by RFC 4180. Spaces around a cell are dropped, and a quote inside an unquoted cell is
 * text. The planner and the reader both use this class, so they agree on where rows begin.
 */
export class RowScanner {
  /** Where the next row begins. */
  position = 0;
  /** Where the current row begins. */
  start = 0;
  /** The row's cells, valid up to `count`. Those that are not wanted are not cut out. */
  readonly cells: string[] = [];
  count = 0;
  /** The count without the empty cells at the end. 0 for an empty row. */
  used = 0;
  /** What is wrong with the row's quotes. Such a row is taken to be one line long. */
  fault: string | undefined;

  readonly #text: string;
  readonly #dialect: Dialect;
  readonly #delimiter: number;
  readonly #isLast: boolean;
  readonly #wanted: readonly boolean[] | undefined;

  /**
   * @param text Whole lines, each with its end.
   * @param isLast Whether no more text follows.
   * @param wanted By column. Default: all.
   */
  constructor(text: string, dialect: Dialect, isLast: boolean, wanted?: readonly boolean[]) {
    this.#text = text;
    this.#dialect = dialect;
    this.#delimiter = dialect.delimiter.charCodeAt(0);
    this.#isLast = isLast;
    this.#wanted = wanted;
  }

  /** Moves to the next row. False at the end of the text, or before a row whose quoted cell goes on beyond it. */
  next(): boolean {
    const text = this.#text;
    if (this.position >= text.length) return false;
    this.start = this.position;
    this.count = this.used = 0;
    this.fault = undefined;
    let end = this.start - 1;
    do {
      const from = this.#skipPadding(end + 1);
      end = text.charCodeAt(from) === QUOTE ? this.#quotedCell(from) : this.#plainCell(from);
      if (end === NEEDS_MORE) return false;
    } while (end !== MALFORMED && text.charCodeAt(end) === this.#delimiter);
    this.position = afterLine(text, end === MALFORMED ? this.start : end);
    return true;
  }

  /** Passes over up to `count` lines, whatever they hold, and returns how many are still to be passed. */
  skipLines(count: number): number {
    for (; count > 0 && this.position < this.#text.length; count--)
      this.position = afterLine(this.#text, this.position);
    return count;
  }

  #plainCell(from: number): number {
    const text = this.#text;
    let end = from;
    while (!this.#endsCell(text.charCodeAt(end))) end++;
    let to = end;
    while (to > from && this.#isPadding(text.charCodeAt(to - 1))) to--;
    if (this.#isWanted()) this.cells[this.count] = text.slice(from, to);
    this.count++;
    if (to > from) this.used = this.count;
    return end;
  }

  #quotedCell(open: number): number {
    const close = this.#closeQuote(open);
    if (close === NEEDS_MORE) return close;
    // Tab-separated files are often written with no quoting at all, so there a quote that makes no sense is text.
    if (this.#delimiter === TAB && (close === MALFORMED || this.#swallowsRows(open, close))) {
      this.fault = undefined;
      return this.#plainCell(open);
    }
    if (close === MALFORMED) return close;
    if (this.#isWanted()) this.cells[this.count] = this.#text.slice(open + 1, close).replaceAll('""', '"');
    this.count++;
    // In a table of one column, "" is how an empty cell differs from a blank line.
    if (close > open + 1 || this.#dialect.width === 1) this.used = this.count;
    return this.#skipPadding(close + 1);
  }

  #closeQuote(open: number): number {
    const text = this.#text;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    if ((close < 0 ? text.length : close) - open > LIMITS.quotedCellLength) {
      this.fault = `a quote is not closed within the limit of ${LIMITS.quotedCellLength} characters`;
    } else if (close < 0 && !this.#isLast && !this.#swallowsRows(open, text.length)) {
      return NEEDS_MORE;
    } else if (close < 0 || !this.#endsCell(text.charCodeAt(this.#skipPadding(close + 1)))) {
      this.fault = 'a quote is not closed at the end of its cell. Inside a quoted cell, write " as ""';
    }
    return this.fault === undefined ? close : MALFORMED;
  }

  /** Two stray quotes in different rows look like one long cell, but it would hold a whole row's worth of tabs. */
  #swallowsRows(open: number, close: number): boolean {
    if (this.#delimiter !== TAB) return false;
    const inside = this.#text.slice(open, close);
    const cells = Math.max(2, this.#dialect.width);
    return /[\r\n]/.test(inside) && inside.split('\t', cells).length === cells;
  }

  #skipPadding(position: number): number {
    while (this.#isPadding(this.#text.charCodeAt(position))) position++;
    return position;
  }

  #isPadding(code: number): boolean {
    return (code === SPACE || code === TAB) && code !== this.#delimiter;
  }

  #endsCell(code: number): boolean {
    return code === this.#delimiter || code === LF || code === CR;
  }

  #isWanted(): boolean {
    return this.#wanted === undefined ? this.count <= LIMITS.columns : this.#wanted[this.count] === true;
  }
}

/** Where the line after the one that holds `position` begins. */
export function afterLine(text: string, position: number): number {
  while (position < text.length && text.charCodeAt(position) !== LF && text.charCodeAt(position) !== CR) position++;
  return position + (text.charCodeAt(position) === CR && text.charCodeAt(position + 1) === LF ? 2 : 1);
}

export function lineAt(text: string, start: number): string {
  return text.slice(start, afterLine(text, start)).replace(/\r?\n?$/, '');
}

/** How many lines begin in `start..end`, both of which are starts of lines. */
export function countLines(text: string, start = 0, end = text.length): number {
  let count = 0;
  for (; start < end; count++) start = afterLine(text, start);
  return count;
}
