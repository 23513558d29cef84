import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { compileFunction } from 'node:vm';
import type { LoadedPart, Reference } from '../format.ts';
import { createImport, ownRequire } from '../loaders.ts';

export type LoadModule = (specifier: string) => Promise<unknown> | unknown;

/** In a list, because an export with a `then` method must not be mistaken for a promise. */
export async function follow({ origin, module, path }: Reference, loadModule?: LoadModule): Promise<[unknown]> {
  let value: unknown = globalThis;
  if (origin === 'node') value = ownRequire(module);
  else if (origin === 'kindling') value = ownRequire(`./${module}`);
  else if (origin === 'package') value = await (loadModule ?? loadPackage)(module);
  return [valueAt(value, path, module || 'globalThis')];
}

function valueAt(value: unknown, path: PropertyKey[], owner: string): unknown {
  for (const key of path) {
    value = (value as Record<PropertyKey, unknown>)[key];
    if (value === undefined) {
      throw new Error(`The driver's ${owner} has \`${path.join('.')}\`, but the worker's does not.`);
    }
  }
  return value;
}

function loadPackage(file: string): unknown {
  try {
    return ownRequire(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_REQUIRE_ESM' && code !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    return createImport(file)(pathToFileURL(file).href);
  }
}

/** A `require` or `import()` that knows what came with the function, and resolves any other name from `file`. */
export function makeLoader(style: 'require' | 'import', file: string, loaded: Map<string, unknown>): object {
  if (style === 'import') {
    return async (name: string, options?: object) =>
      loaded.has(name) ? loaded.get(name) : createImport(file)(name, options);
  }
  const require = createRequire(file);
  return Object.assign((name: string) => (loaded.has(name) ? loaded.get(name) : require(name)), require);
}

/** The exports of each module of the user's that this worker has loaded. */
const loadedModules = new Map<string, unknown>();

export async function load(
  { code, scriptName, externals, path }: LoadedPart,
  loadModule?: LoadModule,
): Promise<[unknown]> {
  if (!loadedModules.has(code)) {
    const modules = new Map<string, unknown>();
    for (const [specifier, reference] of externals) {
      const [exports] = await follow(reference, loadModule);
      modules.set(
        specifier,
        types.isModuleNamespaceObject(exports) ? { __esModule: true, ...(exports as object) } : exports,
      );
    }
    const module = { exports: {} };
    const run = compileFunction(code, ['module', 'exports', 'require'], { filename: scriptName });
    run(module, module.exports, (specifier: string) => modules.get(specifier) ?? ownRequire(specifier));
    loadedModules.set(code, module.exports);
  }
  return [valueAt(loadedModules.get(code), path, 'module')];
}
