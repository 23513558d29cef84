import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';

const KEEP_LOGS_MS = 7 * 24 * 60 * 60 * 1000;

/** A folder that no other user can write, since the code in it is run. Failing the cache, it is a temporary one. */
export function ownFolder(name: string): string {
  try {
    const base = process.env.XDG_CACHE_HOME ?? '';
    const parent = join(isAbsolute(base) ? base : join(homedir(), '.cache'), 'kindling');
    const folder = join(parent, name);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const isPrivate = (path: string): boolean =>
      statSync(path).uid === process.getuid!() && !(statSync(path).mode & 0o022);
    if (isPrivate(parent) && isPrivate(folder)) return folder;
  } catch {
    // A home folder that is missing or read-only.
  }
  return mkdtempSync(join(tmpdir(), `kindling-${name}-`));
}

export function newLogFile(): string {
  const folder = ownFolder('spark-logs');
  for (const log of readdirSync(folder).map((name) => join(folder, name))) {
    const modified = statSync(log, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (modified < Date.now() - KEEP_LOGS_MS) rmSync(log, { recursive: true, force: true });
  }
  return join(folder, `${new Date().toISOString().replaceAll(':', '')}-${process.pid}.log`);
}
