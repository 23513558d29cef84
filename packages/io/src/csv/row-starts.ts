import { LIMITS } from '../limits.ts';
import type { TextFile } from '../text/text-file.ts';
import type { Head } from './read-head.ts';
import { RowScanner, TOO_LONG } from './row-scanner.ts';

/**
 * Moves each of the rising byte `positions` on to the start of a row. From the middle of a file there is no telling
 * whether a line break is inside quotes, so this reads from the top, and hurries over stretches where each line is a row.
 */
export function rowStarts(text: TextFile, head: Head, positions: readonly number[]): number[] {
  const starts: number[] = [];
  let linesToSkip = head.headLines;
  let unfinished = Buffer.alloc(0);
  let offset = 0;
  /** A reader must see for itself that a cell is too long, so no cut is made within it. */
  let earliestCut = 0;

  function scan(lines: Buffer, isLast: boolean): void {
    const scanner = new RowScanner(lines, head, isLast);
    linesToSkip = scanner.skipLines(linesToSkip);
    if (linesToSkip === 0) {
      do {
        if (scanner.fault === TOO_LONG) earliestCut = offset + scanner.start + 2 * LIMITS.quotedCellBytes;
        const start = Math.min(offset + scanner.position, text.file.size);
        if (start < earliestCut) continue;
        while (starts.length < positions.length && positions[starts.length] <= start) starts.push(start);
      } while (starts.length < positions.length && scanner.next());
    }
    offset += scanner.position;
    unfinished = Buffer.from(lines.subarray(scanner.position));
  }

  if (positions.length > 0 && canScanBytes(text, head.delimiter)) {
    for (const block of text.blocks()) {
      const maySkip = linesToSkip === 0 && unfinished.length === 0 && offset + block.length < positions[starts.length];
      if (maySkip && hasOneRowPerLine(block, head.delimiter)) offset += block.length;
      else scan(Buffer.concat([unfinished, block]), false);
      if (starts.length === positions.length) return starts;
    }
    scan(unfinished, true);
  }
  return positions.map((_, index) => starts[index] ?? text.file.size);
}

/** Not in UTF-16; nor where the delimiter's byte may be the second of a character, as that of `|` is in Shift JIS. */
function canScanBytes({ file, utf16 }: TextFile, delimiter: string): boolean {
  const mayBeInCharacter = /^(shift_jis|gb|big5|euc-kr)/.test(file.encoding ?? '') && !',;\t'.includes(delimiter);
  return !file.compression && !utf16 && !mayBeInCharacter && file.encoding !== 'iso-2022-jp';
}

/** True if every quote belongs to a well-formed cell that ends on its own line. */
function hasOneRowPerLine(block: Buffer, delimiter: string): boolean {
  const lastQuote = block.lastIndexOf('"');
  if (lastQuote < 0) return true;
  const ends = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}\\r\\n`;
  const quotedCell = `(?<![^${ends}])(?:"[^"\\r\\n]*")+(?=[${ends}])`;
  const someCells = new RegExp(`(?:[^"]*${quotedCell}){1,500}`, 'y');
  const lines = block.toString('latin1');
  while (someCells.lastIndex <= lastQuote) if (!someCells.test(lines)) return false;
  return true;
}
