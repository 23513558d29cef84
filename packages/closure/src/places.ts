// Whose file is this: Kindling's, an installed package's, or the user's?
import { realpathSync } from 'node:fs';
import { basename, dirname, resolve, sep } from 'node:path';

/** Where Kindling's bundles lie side by side. */
export const bundleFolder: string = import.meta.dirname;

const runsFromSource = basename(bundleFolder) === 'src';
const ownFolder = (runsFromSource ? resolve(bundleFolder, '../..') : bundleFolder) + sep;

export function isKindlingBundle(file: string): boolean {
  return file.endsWith('.cjs') && dirname(file) === bundleFolder;
}

function isKindlingFile(file: string): boolean {
  return file.startsWith(ownFolder);
}

/** The folder of the installed package that holds a file. Folders such as `node_modules/.cache` are not packages. */
function packageFolder(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^.\\/][^\\/]*[\\/]/.exec(file)?.[0];
}

let programFolder: string | undefined;

/** The running program may itself be installed. It is still the user's code, and a worker must not run it again. */
function folderOfProgram(): string {
  try {
    return (programFolder ??= packageFolder(realpathSync(process.argv[1])) ?? '');
  } catch {
    return (programFolder = '');
  }
}

export function isPackageFile(file: string): boolean {
  const folder = packageFolder(file);
  // The jobs that come with Kindling lie in its package, and count as the user's.
  return folder !== undefined && !bundleFolder.startsWith(folder) && folder !== folderOfProgram();
}

export function isUserFile(file: string): boolean {
  return !file.startsWith('node:') && !isKindlingFile(file) && !isPackageFile(file);
}
