import type { TextFile } from '../text/text-file.ts';
import type { Head } from './read-head.ts';
import { RowScanner } from './row-scanner.ts';

/**
 * Moves each of the rising byte `positions` on to the start of a row. From the middle of a file there is no telling
 * whether a line break is inside quotes, so this reads from the top, and hurries over stretches where each line is a row.
 */
export function rowStarts(text: TextFile, head: Head, positions: readonly number[]): number[] {
  const starts: number[] = [];
  let linesToSkip = head.headLines;
  let unfinished = '';
  let offset = 0;

  function scan(lines: string, isLast: boolean): void {
    const scanner = new RowScanner(lines, head, isLast, []);
    linesToSkip = scanner.skipLines(linesToSkip);
    if (linesToSkip === 0) {
      do {
        const start = Math.min(offset + scanner.position, text.file.size);
        while (starts.length < positions.length && positions[starts.length] <= start) starts.push(start);
      } while (starts.length < positions.length && scanner.next());
    }
    offset += scanner.position;
    unfinished = lines.slice(scanner.position);
  }

  // UTF-16 has no one-to-one reading of bytes as characters, and is left in one piece.
  if (positions.length > 0 && text.encoding === 'bytes' && !text.file.gzip) {
    for (const block of text.blocks()) {
      const maySkip = linesToSkip === 0 && unfinished === '' && offset + block.length < positions[starts.length];
      if (maySkip && hasOneRowPerLine(block, head.delimiter)) offset += block.length;
      else scan(unfinished + block.toString('latin1'), false);
      if (starts.length === positions.length) return starts;
    }
    scan(unfinished, true);
  }
  return positions.map((_, index) => starts[index] ?? text.file.size);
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
