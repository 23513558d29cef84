import { existsSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { reading } from '../errors.ts';

/** Bookkeeping such as `_SUCCESS`, `.DS_Store` and `Thumbs.db`, which is not data. */
export function isHidden(name: string): boolean {
  return /^[_.]|^(?:desktop\.ini|Thumbs\.db)$/i.test(name);
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** A folder's entries, in the same order on every system. */
export function entriesOf(folder: string): Dirent[] {
  const entries = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** What a path, a pattern or Windows gives a meaning to, and what would make the name hidden or be dropped from its end. */
const UNSAFE =
  /[\p{Cc}\p{Cs}%/\\:*?"<>|,[\]{}]|^[_. ]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)|desktop\.ini$|thumbs\.db$|part-\d)./giu;

/** A key as the name of one folder, from which `decodeURIComponent` gives the key back. The empty key is `%`. */
export function folderNameOf(key: string): string {
  const escaped = (character: string): string =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
  return key.replace(UNSAFE, escaped) || '%';
}
