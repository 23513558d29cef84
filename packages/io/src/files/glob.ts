import { existsSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { InputError, reading } from '../errors.ts';

export function isGlob(path: string): boolean {
  return /[*?[{]/.test(path) && !existsSync(path);
}

/** Bookkeeping such as `_SUCCESS` and `.DS_Store`, which is not data. */
export function isHidden(name: string): boolean {
  return name.startsWith('_') || name.startsWith('.');
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** A folder's entries, in the same order on every system. */
export function entriesOf(folder: string): Dirent[] {
  const entries = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The paths that match. With `**` they are files only, or a folder's files would be read twice. */
export function expandGlob(pattern: string): string[] {
  const { root } = parse(pattern);
  const segments = pattern.slice(root.length).split(sep === '/' ? '/' : /[\\/]/);
  if (segments.at(-1) === '**') segments.push('*');
  let paths = [root || '.'];
  for (const segment of segments) paths = paths.filter(isFolder).flatMap((folder) => matchesIn(folder, segment));
  return [...new Set(segments.includes('**') ? paths.filter((path) => !isFolder(path)) : paths)];
}

function matchesIn(folder: string, segment: string): string[] {
  if (segment === '**') return withSubfolders(folder);
  const literal = join(folder, segment);
  if (!isGlob(literal) || !/[*?[{]/.test(segment)) return existsSync(literal) ? [literal] : [];
  const pattern = toRegExp(segment);
  return entriesOf(folder)
    .filter(({ name }) => pattern.test(name) && (isHidden(segment) || !isHidden(name)))
    .map(({ name }) => join(folder, name));
}

/** `*`, `?`, `[a-z]`, `[!a-z]` and `{a,b}`. A glob library would cost every thread more start-up than all of this package. */
function toRegExp(segment: string): RegExp {
  const translate = (glob: string): string =>
    glob.replace(/\*+|\[[!^]?[^\]]+\]|\{[^{}]*\}|[?.+^$()|[\]{}\\]/g, (token) => {
      if (token.startsWith('*')) return '.*';
      if (token.length === 1) return token === '?' ? '.' : `\\${token}`;
      if (token.startsWith('[')) return token.replace('[!', '[^').replaceAll('\\', '\\\\');
      return `(?:${token.slice(1, -1).split(',').map(translate).join('|')})`;
    });
  try {
    return new RegExp(`^${translate(segment)}$`, 'su');
  } catch {
    throw new InputError(`The pattern ${segment} has a range in brackets that is out of order.`);
  }
}

function withSubfolders(folder: string): string[] {
  const subfolders = entriesOf(folder).filter((entry) => entry.isDirectory() && !isHidden(entry.name));
  return [folder, ...subfolders.flatMap(({ name }) => withSubfolders(join(folder, name)))];
}
