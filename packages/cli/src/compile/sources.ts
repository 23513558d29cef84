import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The content of every file on which a compiled job depends. null is a file that would count if it were there. */
export type Sources = Record<string, string | null>;

/** Latin-1 gives each byte a character of its own, so equal text means equal bytes. */
export const SOURCE_ENCODING = 'latin1';

export function readSource(path: string): string | null {
  return existsSync(path) ? readFileSync(path, SOURCE_ENCODING) : null;
}

/** Notes the nearest file of this name above `path`, and its absence from each folder on the way. Gives its text. */
export function noteNearest(name: string, path: string, sources: Sources): string | null {
  const folder = dirname(path);
  if (folder === path) return null;
  return (sources[join(folder, name)] ??= readSource(join(folder, name))) ?? noteNearest(name, folder, sources);
}
