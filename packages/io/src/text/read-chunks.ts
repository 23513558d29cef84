// The one way in for text: bytes → decompressed → from UTF-16 → whole lines → LF line ends → valid UTF-8 in NFC.
// Each step hands on a clean file's bytes untouched.
import { type InputError, lineError } from '../errors.ts';
import { peek, readerOf, type ByteReader } from '../files/byte-reader.ts';
import { compressionOf, decompress } from '../files/compression/compression.ts';
import type { Split } from '../files/split-files.ts';
import { clean } from './clean.ts';
import { detectUtf16, inUtf8, HEAD_BYTES } from './encoding.ts';
import { afterLine, unifyLineEnds } from './line-ends.ts';
import { fileOrigin, streamOrigin, type Origin } from './origin.ts';
import { TextChunk, type Reporting } from './text-chunk.ts';
import { TextFile } from './text-file.ts';
import { LineTooLong, wholeLines } from './whole-lines.ts';

export interface ReadOptions extends Reporting {
  /** About how large a chunk is. Default 1 MB. */
  chunkBytes?: number;
  /** Leaves CR and CRLF as they are, for CSV, where they may be part of a quoted cell. */
  keepLineEnds?: boolean;
  /** `false` adds no line end to a last line that has none. */
  endLastLine?: boolean;
}

const CHUNK_BYTES = 2 ** 20;

/** The lines that begin within a split. */
export function* readChunks(split: Split, options: ReadOptions = {}): Generator<TextChunk> {
  const { file } = split;
  const text = TextFile.of(file);
  const start = text.nextLineStart(split.start);
  const end = text.nextLineStart(split.end);
  if (start >= end) return;
  const chunkBytes = Math.min(options.chunkBytes ?? CHUNK_BYTES, file.compression ? Infinity : end - start + 1);
  yield* decode(text.open(start, end, options.onRead), fileOrigin(text, start, end), { ...options, chunkBytes });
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
      const compression = compressionOf(head);
      if (compression) [head, reader] = peek((reader = decompress(reader, compression, name)), HEAD_BYTES);
      reader = inUtf8(reader, detectUtf16(head, name), name);
    }
  } catch (error) {
    reader.close();
    throw error;
  }
  yield* decode(reader, streamOrigin(name, startsFile), options);
}

function* decode(reader: ByteReader, origin: Origin, options: ReadOptions): Generator<TextChunk> {
  const noticed = new Set<string>();
  function notice(what: string): void {
    if (!noticed.has(what)) options.notice?.(`${origin.name} ${what}`);
    noticed.add(what);
  }

  try {
    for (const raw of wholeLines(reader, options.chunkBytes ?? CHUNK_BYTES, options.endLastLine)) {
      const block = options.keepLineEnds ? raw : unifyLineEnds(raw);
      const place = origin.enter(block);
      let fault: { linesBefore: number; error: InputError } | undefined;
      const bytes = clean(block, {
        encoding: origin.encoding,
        signAgainstWindows1252: () => origin.signAgainstWindows1252(),
        notice,
        reject(linesBefore, line, cause) {
          if (fault) return;
          const error = lineError(origin.name, place.linesBefore() + linesBefore + 1, line, cause);
          if (options.onBadLine) options.onBadLine(error);
          else fault = { linesBefore, error };
        },
      });
      // The lines above one that cannot be decoded are handed on first, since a parser may find an earlier fault.
      yield new TextChunk(fault ? firstLines(bytes, fault.linesBefore) : bytes, place, options);
      if (fault) throw fault.error;
      origin.leave(block, raw.length);
    }
  } catch (error) {
    if (!(error instanceof LineTooLong)) throw error;
    throw lineError(origin.name, origin.enter(Buffer.alloc(0)).linesBefore() + 1, error.beginning, error.message);
  } finally {
    reader.close();
  }
}

function firstLines(bytes: Buffer, count: number): Buffer {
  let end = 0;
  while (count-- > 0) end = afterLine(bytes, end);
  return bytes.subarray(0, end);
}
