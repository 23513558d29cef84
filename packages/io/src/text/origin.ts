// Line numbers, headers and encodings all depend on more than the chunk at hand. A file can be read again when such
// a question comes up, so it pays nothing until then. A stream cannot, so it keeps notes as it goes.
import { isAscii, isUtf8 } from 'node:buffer';
import { withReader } from '../files/byte-reader.ts';
import { LIMITS } from '../limits.ts';
import { decodeAs } from './clean.ts';
import { countLineEnds, lineEnd, unifyLineEnds } from './line-ends.ts';
import { isBlank, type ChunkPlace } from './text-chunk.ts';
import type { TextFile } from './text-file.ts';
import { LineTooLong, wholeLines } from './whole-lines.ts';
import { decodeWindows1252, signAgainstWindows1252 } from './windows-1252.ts';

export interface Origin {
  name: string;
  /** The encoding, if the user named it. */
  encoding?: string;
  /** Moves to the next block. */
  enter(block: Buffer): ChunkPlace;
  /** `rawLength` is the block's length before its line ends were unified. */
  leave(block: Buffer, rawLength: number): void;
  signAgainstWindows1252(): string | undefined;
}

export function fileOrigin(text: TextFile, start: number, end: number): Origin {
  const { name } = text.file;
  let bytesRead = 0;
  /** Before the current block. Unknown until someone asks, and from then on kept up. */
  let lines: number | undefined;
  let atLeast = 0;
  let leading: string[] | undefined;

  function count(bytes: number, enough: number): number {
    const before = enough === Infinity ? text.linesBefore(start) : start && text.countLines(0, start, { enough });
    return before + (bytes && text.countLines(start, end, { bytes, enough }));
  }

  return {
    name,
    encoding: text.encoding,
    enter() {
      const bytes = bytesRead;
      let known = lines;
      return {
        file: name,
        startsFile: start === 0 && bytes === 0,
        leadingLines: () =>
          (leading ??= withReader(text.open(), (reader) => leadingLines(wholeLines(reader, 4096), text.encoding))),
        linesBefore(enough = Infinity) {
          if (known !== undefined) return known;
          if (bytes !== bytesRead) return count(bytes, enough);
          if (enough === Infinity) return (known = lines = count(bytes, enough));
          return atLeast >= enough ? atLeast : (atLeast = count(bytes, enough));
        },
      };
    },
    leave(block, rawLength) {
      bytesRead += rawLength;
      if (lines !== undefined) lines += countLineEnds(block);
    },
    signAgainstWindows1252: () => text.signAgainstWindows1252(),
  };
}

export function streamOrigin(name: string, startsFile: boolean): Origin {
  let lines = 0;
  let leading: string[] | undefined = startsFile ? undefined : [];
  let sign: string | undefined;
  let surveyed = false;
  let current: Buffer;
  return {
    name,
    enter(block) {
      const before = lines;
      const head = (leading ??= leadingLines([Buffer.from(block)]));
      current = block;
      surveyed = false;
      return {
        file: name,
        startsFile: startsFile && before === 0,
        leadingLines: () => head,
        linesBefore: () => before,
      };
    },
    leave(block) {
      if (!isAscii(block) && isUtf8(block)) this.signAgainstWindows1252();
      lines += countLineEnds(block);
    },
    signAgainstWindows1252() {
      if (!surveyed) sign ??= signAgainstWindows1252([current], lines + 1);
      surveyed = true;
      return sign;
    },
  };
}

/** Decoded without complaint: whoever reads these lines as records does the checking. */
function leadingLines(blocks: Iterable<Buffer>, encoding = 'utf-8'): string[] {
  const lines: string[] = [];
  let filled = 0;
  try {
    for (const raw of blocks) {
      const block = unifyLineEnds(raw);
      for (let start = 0, end; start < block.length; start = end + 1) {
        end = lineEnd(block, start);
        const bytes = block.subarray(start, end);
        const isPlain = encoding === 'utf-8' && isUtf8(bytes);
        const text = isPlain ? bytes.toString() : (decodeAs(encoding, bytes) ?? decodeWindows1252(bytes));
        lines.push(text.replace(/^\ufeff+/, '').normalize());
        if (!isBlank(lines.at(-1)!) && ++filled > LIMITS.headerLines) return lines;
      }
    }
  } catch (error) {
    if (!(error instanceof LineTooLong)) throw error;
  }
  return lines;
}
