import { LIMITS } from '../limits.ts';
import { afterLine, CR, LF } from '../text/line-ends.ts';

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
 * Cuts bytes into rows and cells, by RFC 4180. Spaces around a cell are dropped, and a quote inside an unquoted cell is
 * text. The planner and the reader both use this class, so they agree on where rows begin.
 */
export class RowScanner {
  /** Where the next row begins. */
  position = 0;
  /** Where the current row begins. */
  start = 0;
  /** The start and end of each cell, inside its quotes. The start of a cell that holds `""` is stored as `~start`. */
  bounds: Int32Array;
  count = 0;
  /** The count without the empty cells at the end. 0 for an empty row. */
  used = 0;
  /** What is wrong with the row's quotes. Such a row is taken to be one line long. */
  fault: string | undefined;

  private readonly delimiter: number;
  private readonly width: number;
  private hasDoubledQuotes = false;

  /**
   * @param bytes Whole lines, each with its end.
   * @param isLast Whether no more bytes follow.
   */
  constructor(
    private readonly bytes: Buffer,
    { delimiter, width }: Dialect,
    private readonly isLast: boolean,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
    this.width = width;
    this.bounds = new Int32Array(2 * (width || LIMITS.columns + 1));
  }

  /** Moves to the next row. False at the end of the bytes, or before a row whose quoted cell goes on beyond them. */
  next(): boolean {
    const { bytes, bounds, delimiter } = this;
    let at = this.position;
    if (at >= bytes.length) return false;
    this.start = at;
    this.fault = undefined;
    let count = 0;
    let used = 0;
    let byte: number;
    do {
      while (isPadding((byte = bytes[at]), delimiter)) at++;
      let from = at;
      let to = byte === QUOTE ? this.closeQuote(at) : MALFORMED;
      if (to === NEEDS_MORE) return false;
      if (to !== MALFORMED) {
        // In a table of one column, "" is how an empty cell differs from a blank line.
        if (to > ++from || this.width === 1) used = count + 1;
        if (this.hasDoubledQuotes) from = ~from;
        for (at = to + 1; isPadding((byte = bytes[at]), delimiter);) at++;
      } else if (this.fault === undefined) {
        while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))) byte = bytes[++at];
        for (to = at; to > from && isPadding(bytes[to - 1], delimiter);) to--;
        if (to > from) used = count + 1;
      } else {
        at = this.start;
        break;
      }
      if (2 * count < bounds.length) {
        bounds[2 * count] = from;
        bounds[2 * count + 1] = to;
      }
      count++;
    } while (byte === delimiter && ++at);
    this.count = count;
    this.used = used;
    this.position = bytes[at] === LF ? at + 1 : afterLine(bytes, at);
    return true;
  }

  /** The cells of the current row. */
  cells(): string[] {
    return Array.from({ length: Math.min(this.count, this.bounds.length / 2) }, (_, cell) => {
      const [from, to] = [this.bounds[2 * cell], this.bounds[2 * cell + 1]];
      return this.bytes.toString('utf8', from < 0 ? ~from : from, to).replaceAll(from < 0 ? '""' : '"', '"');
    });
  }

  /** Passes over up to `count` lines, whatever they hold, and returns how many are still to be passed. */
  skipLines(count: number): number {
    for (; count > 0 && this.position < this.bytes.length; count--)
      this.position = afterLine(this.bytes, this.position);
    return count;
  }

  /** The position of the closing quote. `MALFORMED` with no `fault` means that the opening one is text. */
  private closeQuote(open: number): number {
    const { bytes, delimiter } = this;
    let close = nextQuote(bytes, open + 1);
    this.hasDoubledQuotes = close < bytes.length && bytes[close + 1] === QUOTE;
    while (close < bytes.length && bytes[close + 1] === QUOTE) close = nextQuote(bytes, close + 2);
    const isTooLong = close - open > LIMITS.quotedCellBytes;
    if (delimiter === TAB && this.swallowsRows(open, close)) return MALFORMED;
    if (!isTooLong && close === bytes.length && !this.isLast) return NEEDS_MORE;
    if (!isTooLong && close < bytes.length && this.endsCell(close + 1)) return close;
    // Tab-separated files are often written with no quoting at all, so there a quote that makes no sense is text.
    if (delimiter !== TAB) this.fault = isTooLong ? TOO_LONG : NOT_CLOSED;
    return MALFORMED;
  }

  private endsCell(at: number): boolean {
    const { bytes, delimiter } = this;
    while (isPadding(bytes[at], delimiter)) at++;
    return bytes[at] === delimiter || bytes[at] === LF || bytes[at] === CR;
  }

  /** Two stray quotes in different rows look like one long cell, but it would hold a whole row's worth of tabs. */
  private swallowsRows(open: number, close: number): boolean {
    let tabsToSee = Math.max(1, this.width - 1);
    let hasLineEnd = false;
    for (let at = open; at < close; at++) {
      const byte = this.bytes[at];
      if (byte > CR) continue;
      if (byte === TAB) tabsToSee--;
      else if (byte === LF || byte === CR) hasLineEnd = true;
      if (hasLineEnd && tabsToSee <= 0) return true;
    }
    return false;
  }
}

export const TOO_LONG = `a quote is not closed within the limit of ${LIMITS.quotedCellBytes / 2 ** 20} MB for a cell`;
const NOT_CLOSED = 'a quote is not closed at the end of its cell. Inside a quoted cell, write " as ""';

function isPadding(byte: number, delimiter: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === TAB) && byte !== delimiter;
}

/** Or the length, if there is none. A call of `indexOf` costs as much as looking at this many bytes by hand. */
function nextQuote(bytes: Buffer, at: number): number {
  for (const near = Math.min(at + 64, bytes.length); at < near; at++) if (bytes[at] === QUOTE) return at;
  const found = bytes.indexOf(QUOTE, at);
  return found < 0 ? bytes.length : found;
}
