// A pipe can be read only once and from its start, while a job may read its input twice and by ranges.
// So a pipe is first copied to a scratch file.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Scratch } from '../disk/scratch.ts';
import { SpillFile } from '../disk/spill-file.ts';
import { errorCode, reading } from '../errors.ts';

const copies = new WeakMap<Scratch, Map<string, string>>();

function copiesIn(scratch: Scratch): Map<string, string> {
  if (!copies.has(scratch)) copies.set(scratch, new Map());
  return copies.get(scratch)!;
}

function isStandardInput(path: string): boolean {
  return path === '-' || path === '/dev/stdin';
}

function keyOf(path: string): string {
  return isStandardInput(path) ? '-' : resolve(path);
}

export function isPipe(path: string): boolean {
  if (isStandardInput(path)) return true;
  const stats = existsSync(path) ? statSync(path) : undefined;
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** The path of the pipe's copy, which is made on the first call. */
export function spool(path: string, scratch: Scratch): string {
  const known = copiesIn(scratch).get(keyOf(path));
  if (known !== undefined) return known;
  const copy = new SpillFile(scratch.path);
  try {
    reading(path, () => drain(path, copy));
  } finally {
    copy.close();
  }
  copiesIn(scratch).set(keyOf(path), copy.path);
  return copy.path;
}

function drain(path: string, copy: SpillFile): void {
  const fd = isStandardInput(path) ? 0 : openSync(path, 'r');
  const buffer = Buffer.allocUnsafeSlow(2 ** 18);
  try {
    for (let count; (count = readWaiting(fd, buffer)) > 0;) copy.append(buffer.subarray(0, count));
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** Standard input may be in non-blocking mode, in which an empty pipe is an error rather than a wait. */
function readWaiting(fd: number, buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(fd, buffer);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
