import { writeSync } from 'node:fs';

/** One `write` may take only some of the bytes, notably just before a disk is full. */
export function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(fd, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
}
