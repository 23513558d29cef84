import type { TextChunk } from '../text/text-chunk.ts';
import type { CellBatch, CellReporting } from './cell-batch.ts';
import { type RowTexts, stringBatches, textRows } from './string-cells.ts';

/** A job's own form of line, read as a table. */
export interface LineSplitter {
  /** The names of the cells that `split` gives. */
  columns: readonly string[];
  /** The cells of a line that is not blank, or `undefined` for a comment. Throws `BadLine`. */
  split(line: string): readonly string[] | undefined;
  /** Tells a header or title line, which at the top of a file is skipped with a notice. */
  isHeader?(line: string): boolean;
}

/** The lines of a chunk from a byte on. */
export function linesOf(chunk: TextChunk, start: number): RowTexts {
  let firstLine: number | undefined;
  return {
    file: chunk.file,
    texts: chunk.lines(start),
    lineNumber: (index) => (firstLine ??= chunk.lineNumberAt(start)) + index,
  };
}

export function cellsOfLines(
  chunk: TextChunk,
  { columns, split, isHeader }: LineSplitter,
  chosen: readonly string[],
  reporting: CellReporting,
): Iterable<CellBatch> {
  const indexes = chosen.map((name) => columns.indexOf(name));
  const source = textRows(linesOf(chunk, isHeader ? chunk.skipHeader(isHeader) : 0), (line, cells) => {
    const all = split(line);
    if (all !== undefined) for (let i = 0; i < indexes.length; i++) cells.push(all[indexes[i]]);
    return all !== undefined;
  });
  return stringBatches(source, chosen.length, reporting);
}
