// A pipe can be read only once and from its start, while a job may read its input twice and by ranges.
// So a pipe is first copied to a scratch file.
import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { onExit } from '../disk/leftovers.ts';
import type { Scratch } from '../disk/scratch.ts';
import { SpillFile } from '../disk/spill-file.ts';
import { errorCode, InputError, readFailure, reading } from '../errors.ts';

/** For each pipe, the path of its copy, or the promise of a copy that is being made. */
type Copies = Map<string, string | Promise<void>>;

const copies = new WeakMap<Scratch, Copies>();

function copiesIn(scratch: Scratch): Copies {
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
  if (typeof known === 'string') return known;
  if (known !== undefined) throw new Error(`${path} was listed before spoolPipes had finished with it.`);
  const copy = new SpillFile(scratch.path);
  try {
    reading(path, () => drain(path, copy));
  } finally {
    copy.close();
  }
  copiesIn(scratch).set(keyOf(path), copy.path);
  return copy.path;
}

/**
 * Copies the pipes among `paths` ahead of `listFiles`, which would otherwise do it while blocking the thread, and with
 * it every signal handler, for as long as the writer takes.
 */
export async function spoolPipes(
  paths: string | readonly string[],
  scratch: Scratch,
  signal?: AbortSignal,
): Promise<void> {
  for (const path of [paths].flat()) {
    if (!isStandardInput(path) && !(isPipe(path) && statSync(path).isFIFO())) continue;
    const known = copiesIn(scratch);
    if (!known.has(keyOf(path))) known.set(keyOf(path), copyStream(path, scratch, signal));
    await known.get(keyOf(path));
  }
}

async function copyStream(path: string, scratch: Scratch, signal?: AbortSignal): Promise<void> {
  const { addAbortSignal } = await import('node:stream');
  const copy = new SpillFile(scratch.path);
  try {
    const stream = await openStream(path);
    for await (const piece of signal ? addAbortSignal(signal, stream) : stream) copy.append(piece);
  } catch (error) {
    throw readFailure(path, error);
  } finally {
    copy.close();
  }
  copiesIn(scratch).set(keyOf(path), copy.path);
}

/** Read as a file, a pipe would block a thread that `process.exit` then waits for. As a socket, it is polled. */
async function openStream(path: string): Promise<Readable> {
  if (isStandardInput(path)) return process.stdin;
  if (process.platform !== 'linux' && !path.startsWith('/dev/fd/')) return outputOfCat(path);
  const { Socket } = await import('node:net');
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

/** Polling on macOS never tells that the writer of a named pipe has closed it. So another process does the waiting. */
async function outputOfCat(path: string): Promise<Readable> {
  const { spawn } = await import('node:child_process');
  const { PassThrough } = await import('node:stream');
  accessSync(path, constants.R_OK);
  const cat = spawn('/bin/cat', [resolve(path)], { stdio: ['ignore', 'pipe', 'ignore'] });
  const cancelCleanUp = onExit(() => cat.kill());
  const output = new PassThrough().on('close', () => (cancelCleanUp(), cat.kill()));
  cat.stdout.pipe(output, { end: false });
  cat.on('error', (error) => output.destroy(error));
  cat.on('close', (status) =>
    status === 0 ? output.end() : output.destroy(new InputError(`Cannot read ${path} to its end.`)),
  );
  return output;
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
