import { chmodSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';

const DAY_MS = 24 * 60 * 60 * 1000;

/** Kindling's folder under one of the XDG variables, unless it cannot be made or is another user's. */
export function privateFolder(variable: string, underHome: string): string | undefined {
  try {
    const base = process.env[variable] ?? '';
    const folder = join(isAbsolute(base) ? base : join(homedir(), underHome), 'kindling');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = statSync(folder);
    if (process.getuid && uid !== process.getuid()) return undefined;
    if (mode & 0o077) chmodSync(folder, 0o700);
    return realpathSync(folder);
  } catch {
    return undefined;
  }
}

/** Where compiled jobs are kept. The code in it is run, so no other user may be able to write there. */
export function cacheFolder(): string | undefined {
  const folder = privateFolder('XDG_CACHE_HOME', '.cache');
  return folder && join(folder, 'jobs');
}

/** FNV-1a, to name a folder. A collision costs only a compilation, because what is cached says where it is from. */
export function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** Stands in for the cache for one run. */
export function temporaryFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'kindling-job-')));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function ageInDays(path: string): number {
  return (Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now())) / DAY_MS;
}

/** Keeps these from being pruned. */
export function markUsed(paths: string[]): void {
  const now = new Date();
  for (const path of paths) if (ageInDays(path) > 1) utimesSync(path, now, now);
}

export function pruneOlderThan(days: number, folder: string): void {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    if (ageInDays(path) > days) rmSync(path, { recursive: true, force: true });
  }
}
