// The one way in for text: bytes → gunzip → from UTF-16 → whole lines → LF line ends → valid UTF-8 in NFC.
// Each step hands on a clean file's bytes untouched.
import { lineError } from '../errors.ts';
import { peek, readerOf, type ByteReader } from '../files/byte-reader.ts';
import { gunzip } from '../files/gunzip.ts';
import type { Split } from '../files/split-files.ts';
import { clean } from './clean.ts';
import { detectEncoding, fromUtf16, HEAD_BYTES } from './encoding.ts';
import { unifyLineEnds } from './line-ends.ts';
import { fileOrigin, streamOrigin, type Origin } from './origin.ts';
import { report, TextChunk, type Reporting } from './text-chunk.ts';
import { TextFile } from './text-file.ts';
import { LineTooLong, wholeLines } from './whole-lines.ts';

export interface ReadOptions extends Reporting {
  /** About how large a chunk is. Default 1 MB. */
  chunkBytes?: number;
  /** Leaves CR and CRLF as they are, for CSV, where they may be part of a quoted cell. */
  keepLineEnds?: boolean;
}

const CHUNK_BYTES = 2 ** 20;

/** The lines that begin within a split. */
export function* readChunks(split: Split, options: ReadOptions = {}): Generator<TextChunk> {
  const { file } = split;
  const text = TextFile.of(file);
  const start = text.nextLineStart(split.start);
  const end = text.nextLineStart(split.end);
  if (start >= end) return;
  const chunkBytes = Math.min(options.chunkBytes ?? CHUNK_BYTES, file.gzip ? Infinity : end - start + 1);
  yield* decode(text.open(start, end), fileOrigin(text, start, end), { ...options, chunkBytes });
}

export interface StreamOptions extends ReadOptions {
  /** False when the bytes are lines from the middle of a file. Line numbers then count from the first of them. */
  startsFile?: boolean;
}

/** The same for bytes from anywhere, in pieces of any size. They are read once. */
export function* chunksOf(
  bytes: Iterable<Uint8Array>,
  name: string,
  options: StreamOptions = {},
): Generator<TextChunk> {
  const { startsFile = true } = options;
  let reader = readerOf(bytes);
  try {
    if (startsFile) {
      let head;
      [head, reader] = peek(reader, HEAD_BYTES);
      if (head[0] === 0x1f && head[1] === 0x8b) [head, reader] = peek((reader = gunzip(reader, name)), HEAD_BYTES);
      reader = fromUtf16(reader, detectEncoding(head, name), name);
    }
  } catch (error) {
    reader.close();
    throw error;
  }
  yield* decode(reader, streamOrigin(name, startsFile), options);
}

function* decode(reader: ByteReader, origin: Origin, options: ReadOptions): Generator<TextChunk> {
  let noticed = false;
  function onWindows1252(): void {
    if (!noticed) options.notice?.(`${origin.name} is not UTF-8, and was read as Windows-1252.`);
    noticed = true;
  }

  try {
    for (const raw of wholeLines(reader, options.chunkBytes ?? CHUNK_BYTES)) {
      const block = options.keepLineEnds ? raw : unifyLineEnds(raw);
      const place = origin.enter(block);
      const bytes = clean(block, {
        signAgainstWindows1252: () => origin.signAgainstWindows1252(),
        onWindows1252,
        reject: (linesBefore, line, cause) =>
          report(lineError(origin.name, place.linesBefore() + linesBefore + 1, line, cause), options),
      });
      yield new TextChunk(bytes, place, options);
      origin.leave(block, raw.length);
    }
  } catch (error) {
    if (!(error instanceof LineTooLong)) throw error;
    throw lineError(origin.name, origin.enter(Buffer.alloc(0)).linesBefore() + 1, error.beginning, error.message);
  } finally {
    reader.close();
  }
}
