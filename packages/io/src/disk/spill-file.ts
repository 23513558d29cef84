import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { randomTag, removeQuietly } from './leftovers.ts';
import { makePrivateFolder, writingScratch } from './scratch.ts';
import { writeAll } from './write-all.ts';

export interface ByteRange {
  offset: number;
  length: number;
}

/** A scratch file that grows at its end and is read by range: where data waits when memory is short. */
export class SpillFile {
  readonly path: string;
  readonly #folder: string;
  #fd: number | undefined;
  #size = 0;

  constructor(folder: string) {
    makePrivateFolder(folder);
    this.#folder = folder;
    this.path = join(folder, `spill-${randomTag()}`);
    this.#fd = writingScratch(folder, () => openSync(this.path, 'wx+', 0o600));
  }

  get size(): number {
    return this.#size;
  }

  append(bytes: Uint8Array): ByteRange {
    const offset = this.#size;
    writingScratch(this.#folder, () => writeAll((this.#fd ??= openSync(this.path, 'r+')), bytes, offset));
    this.#size += bytes.length;
    return { offset, length: bytes.length };
  }

  /** A copy in memory of its own, so it is aligned for any typed array. */
  read(offset: number, length: number): Uint8Array {
    if (this.#fd === undefined) return readRange(this.path, offset, length);
    return readExactly(this.#fd, this.path, offset, length);
  }

  /** Gives up the file descriptor. The file stays, and can still be read. */
  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
    this.#fd = undefined;
  }

  remove(): void {
    this.close();
    removeQuietly(this.path);
  }
}

/** Reads from a spill file that another thread wrote. */
export function readRange(path: string, offset: number, length: number): Uint8Array {
  const fd = openSync(path, 'r');
  try {
    return readExactly(fd, path, offset, length);
  } finally {
    closeSync(fd);
  }
}

function readExactly(fd: number, path: string, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
  for (let done = 0; done < length;) {
    const count = readSync(fd, bytes, done, length - done, offset + done);
    if (count === 0) throw new Error(`The spill file ${path} ends before byte ${offset + length}.`);
    done += count;
  }
  return bytes;
}
