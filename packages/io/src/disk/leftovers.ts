// A temporary folder is removed when its process exits. After `kill -9` nothing runs, so the folder's name says
// whose it is, and a later run clears those whose process is gone.
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, rmdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../errors.ts';

const cleanUps = new Set<() => void>();

function runCleanUps(): void {
  for (const cleanUp of cleanUps) cleanUp();
}

/** Runs `cleanUp` when the process exits, unless the returned function is called first. */
export function onExit(cleanUp: () => void): () => void {
  if (cleanUps.size === 0) process.on('exit', runCleanUps);
  cleanUps.add(cleanUp);
  return () => {
    cleanUps.delete(cleanUp);
    if (cleanUps.size === 0) process.off('exit', runCleanUps);
  };
}

export function randomTag(): string {
  return Math.floor(Math.random() * 2 ** 52).toString(36);
}

/** A fresh name that `leftovers` will find once this process has died. */
export function ownedName(prefix: string): string {
  return `${prefix}-${machineTag()}-${process.pid}-${randomTag()}`;
}

/** What this user's dead processes left in `folder` under `ownedName(prefix)`. */
export function leftovers(folder: string, prefix: string): string[] {
  const start = `${prefix}-${machineTag()}-`;
  return (attempt(() => readdirSync(folder)) ?? [])
    .filter((name) => name.startsWith(start) && isDead(Number(/^(\d+)-[0-9a-z]+$/.exec(name.slice(start.length))?.[1])))
    .map((name) => join(folder, name))
    .filter((path) => attempt(() => isOurs(lstatSync(path))));
}

export function isOurs({ uid }: { uid: number }): boolean {
  return process.geteuid === undefined || uid === process.geteuid();
}

/** Cleaning up must not hide the error that led to it. What stays is cleared by a later run. */
export function removeQuietly(path: string): void {
  // Node takes milliseconds to load its recursive removal, and mostly nothing is there, or an empty folder.
  if (!existsSync(path) || attempt(() => (rmdirSync(path), true))) return;
  // A worker that is still being stopped may add a file meanwhile, hence the second and third try.
  for (let tries = 0; tries < 3; tries++) {
    if (attempt(() => (rmSync(path, { recursive: true, force: true }), true))) return;
  }
}

export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A process id means something only on one machine and in one container, and folders can be shared beyond both. */
function machineTag(): string {
  const machine = `${hostname()} ${attempt(() => readlinkSync('/proc/self/ns/pid'))}`;
  let hash = 0;
  for (const character of machine) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) >>> 0;
  return hash.toString(36);
}

function isDead(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
  // A killed process still answers until its parent has waited for it. Linux shows that as the state Z.
  return /\) Z [^)]*$/.test(attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1')) ?? '');
}
