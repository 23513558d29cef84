import { closeSync, mkdirSync, openSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt, randomTag, removeQuietly } from '../disk/leftovers.ts';
import { renamePatiently } from '../disk/rename.ts';
import { writeAll } from '../disk/write-all.ts';
import { OutputError, writing } from '../errors.ts';

/** Short strings are gathered up to this length, to save system calls. */
const PENDING_LENGTH = 2 ** 16;

export function partName(partition: number, suffix = ''): string {
  return `part-${String(partition).padStart(5, '0')}${suffix}`;
}

export interface PartOptions {
  /** An ending for the part's name, such as `.gz`. */
  suffix?: string;
  /** The name of a folder in the output, to put the part in. It may not begin with `.` or `_`. */
  folder?: string;
}

/** A part's path from the top of its output. */
export function partPath(partition: number, { suffix = '', folder }: PartOptions = {}): string {
  if (!/^(\.\w+)*$/.test(suffix)) throw new TypeError(`A part's suffix must look like .csv, not ${suffix}.`);
  if (folder === undefined) return partName(partition, suffix);
  if (!/^[^._/\\][^/\\]*$/.test(folder)) throw new TypeError(`A part's folder cannot be called ${folder}.`);
  return `${folder}/${partName(partition, suffix)}`;
}

function makeFolder(path: string): void {
  // Not recursively, which would bring back an output that has been thrown away.
  attempt(() => mkdirSync(path));
  const [wanted, found] = [path, realpathSync.native(path)].map((one) => basename(one).normalize());
  if (found === wanted) return;
  throw new OutputError(`This file system takes the folders ${wanted} and ${found} for one. Give them other names.`);
}

/** One attempt at one part of an output. It gets the part's name only when closed, so a part is never partial. */
export class PartWriter {
  readonly #draft: string;
  readonly #path: string;
  readonly #place: string;
  #fd: number | undefined;
  #pending = '';

  constructor(staging: string, partition: number, options: PartOptions = {}) {
    this.#draft = join(staging, `.attempt-${partition}-${randomTag()}`);
    this.#path = join(staging, partPath(partition, options));
    this.#place = `the output in ${dirname(dirname(staging))}`;
    this.#fd = writing(this.#place, () => openSync(this.#draft, 'wx'));
  }

  /** The caller may reuse the bytes as soon as this returns. */
  write(data: string | Uint8Array): void {
    if (typeof data === 'string') {
      this.#pending += data;
      if (this.#pending.length >= PENDING_LENGTH) this.#flush();
    } else {
      this.#flush();
      this.#write(data);
    }
  }

  close(): void {
    this.#flush();
    const fd = this.#openFd();
    this.#fd = undefined;
    writing(this.#place, () => {
      closeSync(fd);
      if (dirname(this.#path) !== dirname(this.#draft)) makeFolder(dirname(this.#path));
      renamePatiently(this.#draft, this.#path);
    });
  }

  /** Throws the attempt away. Does nothing after `close`. */
  discard(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) attempt(() => closeSync(fd));
    removeQuietly(this.#draft);
  }

  #flush(): void {
    if (this.#pending !== '') this.#write(Buffer.from(this.#pending));
    this.#pending = '';
  }

  #write(bytes: Uint8Array): void {
    try {
      writing(this.#place, () => writeAll(this.#openFd(), bytes));
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  #openFd(): number {
    if (this.#fd === undefined) throw new Error(`The writer of ${this.#path} is already closed or discarded.`);
    return this.#fd;
  }
}
