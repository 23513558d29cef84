// An installed package is shipped as its folder, with all that it depends on. Nothing is bundled, so its data files,
// WebAssembly and computed `require`s work as they do on the driver.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { formatBytes, KindlingError } from '@kindling/core';
import { PACKAGES } from '../assignment.ts';

export type Entry = [kind: 'file' | 'program' | 'link', path: string, content: Uint8Array | string];

export interface Package {
  entries: Entry[];
  /** The real folders of the packages that it needs. */
  dependencies: string[];
}

interface Manifest {
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

const MAX_PACKAGE_BYTES = 512 * 2 ** 20;

export function packageFolderOf(file: string): string {
  return /^.*\/node_modules\/(?:@[^/]+\/)?[^./][^/]*(?=\/)/.exec(file)![0];
}

function filesIn(folder: string, isTop = true): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isTop && /^(node_modules|\.git)$/.test(entry.name) ? [] : filesIn(path, false);
    const isRun = !/\.(d\.[cm]?ts|[cm]?[jt]s\.map)$/.test(entry.name);
    return isRun && statSync(path, { throwIfNoEntry: false })?.isFile() ? [path] : [];
  });
}

/** Looks where Node would. */
export function findInstalled(name: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : findInstalled(name, dirname(from));
}

function installedDependencies(folder: string): string[] {
  const file = join(folder, 'package.json');
  const manifest: Manifest = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  const { dependencies = {}, optionalDependencies = {}, peerDependencies } = manifest;
  return Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }).flatMap((name) => {
    const found = findInstalled(name, folder);
    if (found !== undefined || !(name in dependencies) || name in optionalDependencies) return found ?? [];
    throw new Error(`it depends on ${name}, which is not installed. Run npm install`);
  });
}

function read(folder: string, allowsAddons: boolean): Package {
  const files = filesIn(folder);
  const addon = files.find((file) => file.endsWith('.node'));
  if (addon !== undefined && !allowsAddons) {
    throw new Error(
      `${relative(folder, addon)} is compiled for this machine. If the executors have the same system, processor ` +
        'and version of Node, say so with --conf spark.kindling.nativeAddons=true',
    );
  }
  const size = files.reduce((sum, file) => sum + statSync(file).size, 0);
  if (size > MAX_PACKAGE_BYTES) {
    throw new Error(`it has ${formatBytes(size)}, and the limit is ${formatBytes(MAX_PACKAGE_BYTES)}`);
  }
  const installed = installedDependencies(folder);
  // pnpm and workspaces install by symbolic links.
  const links = installed.filter((path) => realpathSync(path) !== path);
  return {
    dependencies: installed.map((path) => realpathSync(path)),
    entries: [
      ...files.map((file): Entry => [
        statSync(file).mode & 0o100 ? 'program' : 'file',
        PACKAGES + file,
        readFileSync(file),
      ]),
      ...links.map((link): Entry => ['link', PACKAGES + link, relative(dirname(link), realpathSync(link))]),
    ],
  };
}

export function readPackage(folder: string, allowsAddons: boolean): Package {
  try {
    return read(folder, allowsAddons);
  } catch (error) {
    throw new KindlingError(`The package ${folder} cannot be sent to the executors: ${(error as Error).message}.`);
  }
}
