// What an input path may be beside a file's name: a pattern, a URL, or several with commas between them.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../errors.ts';
import { isFolder, isHidden } from './folders.ts';

export function isGlob(path: string): boolean {
  return /[*?[{]/.test(path) && !existsSync(path);
}

export function expandGlob(pattern: string): string[] {
  // A folder that exists is taken by its name, even if that looks like a pattern.
  let base = dirname(pattern);
  while (!isFolder(base) && base !== dirname(base)) base = dirname(base);
  const rest = base === '.' ? pattern : pattern.slice(base.length).replace(/^[\\/]+/, '');
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { matchesUnder }: typeof import('./glob.ts') = require('@kindling/io/glob');
  return matchesUnder(base, rest, isHidden);
}

/** The path that a `file://` URL stands for. Any other is returned as it is. */
export function localPath(path: string): string {
  if (!/^file:\//i.test(path)) return path;
  try {
    // In Spark's URLs, as here, `?` is a wildcard and `#` is part of a name.
    return fileURLToPath(path.replace(/[?#]|%(?![\da-f]{2})/gi, encodeURIComponent));
  } catch {
    throw new InputError(`${path} is not the URL of a file on this machine. Write it as file:///folder/name.`);
  }
}

/** The paths that commas join, as in Spark. A comma in braces, or in the name of something that exists, joins nothing. */
export function splitPaths(path: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of path) {
    if ('{['.includes(character)) depth++;
    if ('}]'.includes(character)) depth = Math.max(0, depth - 1);
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  if (parts.length === 1 || parts.includes('')) return [path];
  const isRemote = /^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(path);
  if (isRemote) return parts.every((part) => /^(?:[a-z][a-z\d+.-]+:)?\//i.test(part)) ? parts : [path];
  const exists = (one: string): boolean =>
    one === '-' || existsSync(one) || (isGlob(one) && expandGlob(one).length > 0);
  return exists(localPath(path)) || !parts.some((part) => part.includes('://') || exists(part)) ? [path] : parts;
}
