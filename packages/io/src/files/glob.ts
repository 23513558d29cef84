// A bundle of its own, so that only a job that is given a pattern loads the library.
import { join, sep } from 'node:path';
import { Glob } from 'glob';
import { minimatch } from 'minimatch';

/** The paths under `base` that match, in name order. A wildcard does not match a name for which `isHidden` holds. */
export function matchesUnder(base: string, pattern: string, isHidden: (name: string) => boolean): string[] {
  // With `**` they are files only, or a folder's files would be read twice.
  const options = { cwd: base, noext: true, nodir: pattern.includes('**'), windowsPathsNoEscape: sep === '\\' };
  const glob = new Glob(pattern, options);
  const patterns = glob.patterns.map((one) => one.globString().split('/'));
  const isWanted = (name: string, index: number, names: string[]): boolean =>
    !isHidden(name) ||
    patterns.some((parts) => {
      // A name after `**` has its place from the end.
      const part = parts.slice(0, index + 1).includes('**') ? parts.at(index - names.length) : parts[index];
      return part !== undefined && isHidden(part) && minimatch(name, part);
    });
  return glob
    .walkSync()
    .map((path) => path.split(sep))
    .filter((names) => names.every(isWanted))
    .sort((a, b) => (a.join('\0') < b.join('\0') ? -1 : 1))
    .map((names) => (names[0] === '' ? names.join(sep) : join(base, ...names)));
}
