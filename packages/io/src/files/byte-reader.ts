import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, reading } from '../errors.ts';
import { decompress } from './compression/compression.ts';
import type { InputFile } from './list-files.ts';

/** A stream of bytes that writes into the caller's buffer, so that a plain file is copied only once. */
export interface ByteReader {
  /** Fills the start of `target`, which is not empty, and returns how much. 0 means the end. */
  read(target: Uint8Array): number;
  close(): void;
}

/** Fills the start of `target` with a file's bytes from `position` on, and returns how many. */
export type ReadAt = (file: InputFile, position: number, target: Uint8Array) => number;

/** Global, because the CSV bundle has its own copy of this module. */
const READ_REMOTE = Symbol.for('kindling.readRemote');
const shared = globalThis as { [READ_REMOTE]?: ReadAt };

/** Says how to read the files that are marked `remote`. All that is built on `openFile` then works on them too. */
export function readRemoteFilesWith(readAt: ReadAt): void {
  shared[READ_REMOTE] = readAt;
}

export function bytesBefore(fd: number, position: number): string {
  const bytes = Buffer.alloc(Math.min(position, 64));
  return bytes.toString('latin1', 0, readSync(fd, bytes, 0, bytes.length, position - bytes.length));
}

/** Only the listed size is read. That is right for a log that has grown since, but would cut a new file short. */
function openAsListed({ path, name, size, ending }: InputFile): number {
  const fd = reading(name, () => openSync(path, 'r'));
  if (ending === undefined || fstatSync(fd).size <= size || bytesBefore(fd, size) === ending) return fd;
  closeSync(fd);
  throw new InputError(`${name} was written anew after it was first read. Make a new RDD of it.`);
}

/** A range of a file. A compressed file is decompressed, and has no ranges but the whole. */
export function openFile(file: InputFile, start = 0, end = file.size, onRead?: (bytes: number) => void): ByteReader {
  const fd = file.remote ? undefined : openAsListed(file);
  let position = start;
  const reader: ByteReader = {
    read(target) {
      if (position >= end) return 0;
      const room = target.subarray(0, Math.min(target.length, end - position));
      const count =
        fd === undefined
          ? shared[READ_REMOTE]!(file, position, room)
          : reading(file.name, () => readSync(fd, room, 0, room.length, position));
      if (count === 0) throw new InputError(`${file.name} became shorter while it was being read.`);
      position += count;
      onRead?.(count);
      return count;
    },
    close() {
      if (fd !== undefined) closeSync(fd);
    },
  };
  return file.compression ? decompress(reader, file.compression, file.name) : reader;
}

export function readerOf(pieces: Iterable<Uint8Array>, close?: () => void): ByteReader {
  const iterator = pieces[Symbol.iterator]();
  let rest: Uint8Array = new Uint8Array(0);
  return {
    read(target) {
      while (rest.length === 0) {
        const next = iterator.next();
        if (next.done) return 0;
        rest = next.value;
      }
      const count = Math.min(rest.length, target.length);
      target.set(rest.subarray(0, count));
      rest = rest.subarray(count);
      return count;
    },
    close() {
      iterator.return?.();
      close?.();
    },
  };
}

/** Reads until `target` is full or the stream ends, and returns how much. */
export function fill(reader: ByteReader, target: Uint8Array): number {
  let filled = 0;
  for (let count = 1; count > 0 && filled < target.length; filled += count)
    count = reader.read(target.subarray(filled));
  return filled;
}

/** The stream in pieces, each valid until the next is asked for. */
export function* piecesOf(reader: ByteReader, pieceBytes = 2 ** 16): Generator<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(pieceBytes);
  for (let count; (count = fill(reader, buffer)) > 0;) yield buffer.subarray(0, count);
}

/** The first bytes of a stream, and a reader that still begins with them. */
export function peek(reader: ByteReader, length: number): [head: Buffer, whole: ByteReader] {
  const buffer = Buffer.allocUnsafe(length);
  const head = buffer.subarray(0, fill(reader, buffer));
  const again = readerOf([head]);
  return [head, { read: (target) => again.read(target) || reader.read(target), close: () => reader.close() }];
}

/** Opens a reader for the time of `use`. */
export function withReader<T>(reader: ByteReader, use: (reader: ByteReader) => T): T {
  try {
    return use(reader);
  } finally {
    reader.close();
  }
}

/** A file's bytes, decompressed but not decoded: for binary formats. A piece is valid until the next is asked for. */
export function* readBytes(file: InputFile, onRead?: (bytes: number) => void): Generator<Uint8Array> {
  const reader = openFile(file, 0, file.size, onRead);
  try {
    yield* piecesOf(reader, 2 ** 20);
  } finally {
    reader.close();
  }
}
