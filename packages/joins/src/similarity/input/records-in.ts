import { BadLine, type TextChunk } from 'kindling';
import { type Fields, isHeaderLine, parseRecord, type Space } from './fields.ts';

/** A second, slow look at a chunk whose bad lines have been dealt with: its records, and the offset of each. */
export function* recordsIn(chunk: TextChunk, space: Space): Generator<{ fields: Fields; offset: number }> {
  const { bytes } = chunk;
  const start = chunk.skipHeader((line) => isHeaderLine(line, space));
  for (let offset = start; offset < bytes.length; offset = bytes.indexOf(0x0a, offset) + 1) {
    try {
      yield { fields: parseRecord(chunk.lineAt(offset), space), offset };
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
    }
  }
}
