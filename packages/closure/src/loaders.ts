// `require` and `import()` as they would behave in a given file.
import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundleFolder } from './places.ts';

export type Importer = (specifier: string, options?: object) => Promise<unknown>;

export const ownRequire: NodeJS.Require = createRequire(join(bundleFolder, 'closure.cjs'));

/** Node has `createRequire` but no `createImport`. A one-line module compiled under the file's name is one. */
export function createImport(file: string): Importer {
  const module = new Module(file) as Module & { _compile(source: string, file: string): void };
  module._compile('module.exports = (specifier, options) => import(specifier, options);', file);
  return module.exports;
}
