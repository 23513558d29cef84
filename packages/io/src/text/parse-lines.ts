import { LF } from './line-ends.ts';
import { isBlank, type TextChunk } from './text-chunk.ts';

/** A chunk's records. Blank lines and headers are passed over, and a line whose parser throws `BadLine` is rejected. */
export function parseLines<T>(chunk: TextChunk, parse: (line: string) => T, isHeader?: (line: string) => boolean): T[] {
  let offset = isHeader === undefined ? 0 : chunk.skipHeader(isHeader);
  let lineAtOffset = 0;
  const lines = chunk.lines(offset);
  const records: T[] = [];
  for (let index = 0; index < lines.length; index++) {
    if (isBlank(lines[index])) continue;
    try {
      records.push(parse(lines[index]));
    } catch (error) {
      // By name, because a parser that was sent to a worker may have brought its own copy of the class.
      if (!(error instanceof Error && error.name === 'BadLine')) throw error;
      for (; lineAtOffset < index; lineAtOffset++) offset = chunk.bytes.indexOf(LF, offset) + 1;
      chunk.reject(offset, error.message);
    }
  }
  return records;
}
