import { closeSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, randomTag, removeQuietly } from '../disk/leftovers.ts';
import { renamePatiently } from '../disk/rename.ts';
import { writeAll } from '../disk/write-all.ts';
import { writing } from '../errors.ts';

/** Short strings are gathered up to this length, to save system calls. */
const PENDING_LENGTH = 2 ** 16;

export function partName(partition: number, suffix = ''): string {
  return `part-${String(partition).padStart(5, '0')}${suffix}`;
}

/** One attempt at one part of an output. It gets the part's name only when closed, so a part is never partial. */
export class PartWriter {
  readonly #draft: string;
  readonly #path: string;
  readonly #place: string;
  #fd: number | undefined;
  #pending = '';

  /** @param options.suffix An ending for the part's name, such as `.csv`. */
  constructor(staging: string, partition: number, { suffix = '' }: { suffix?: string } = {}) {
    if (!/^(\.\w+)*$/.test(suffix)) throw new TypeError(`A part's suffix must look like .csv, not ${suffix}.`);
    this.#draft = join(staging, `.attempt-${partition}-${randomTag()}`);
    this.#path = join(staging, partName(partition, suffix));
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
