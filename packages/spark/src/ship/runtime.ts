// Kindling itself, as the executors get it.
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { PACKAGES, RUNTIME } from '../assignment.ts';
import { type Entry, findInstalled, type Package } from './packages.ts';

/** The bundles and kernels, and the libraries that a bundle loads only when it needs them. */
export function readRuntime(): Package {
  const folder = import.meta.dirname;
  const names = readdirSync(folder).filter((name) => /\.(cjs|wasm)$/.test(name));
  const files = new Map(names.map((name) => [name, readFileSync(join(folder, name))]));
  const entries = [...files].map(([name, bytes]): Entry => ['file', join(RUNTIME, name), bytes]);

  // The bundles that load the compiler never run in a task.
  const forTasks = [...files].filter(([name]) => !/^(cli-|closure-modules)/.test(name)).map(([, bytes]) => bytes);
  const isLoaded = (library: string): boolean =>
    forTasks.some((bytes) => bytes.includes(`("${library}"`) || bytes.includes(`("${library}/`));
  const libraries = Object.keys(JSON.parse(readFileSync(join(folder, '../package.json'), 'utf8')).dependencies);
  const dependencies = libraries.filter(isLoaded).map((library) => {
    const installed = realpathSync(findInstalled(library, folder)!);
    const link = join(RUNTIME, 'node_modules', library);
    entries.push(['link', link, relative(dirname(link), PACKAGES + installed)]);
    return installed;
  });
  return { entries, dependencies };
}
