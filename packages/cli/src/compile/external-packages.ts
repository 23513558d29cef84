// The compiled job lives in the cache, far from any node_modules, so what stays outside it is named by its full path.
import { createRequire, isBuiltin } from 'node:module';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { OnResolveResult, Plugin } from 'esbuild';
import { noteNearest, type Sources } from './sources.ts';

/** What was learnt about the packages that the job imports. */
export interface Packages {
  includeEsModule: boolean;
}

const OWN_QUESTION = Symbol('asked by this plugin');

export function externalPackages(format: 'cjs' | 'esm', packages: Packages, sources: Sources): Plugin {
  return {
    name: 'external-packages',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, importer, resolveDir, pluginData }) => {
        if (pluginData === OWN_QUESTION || kind === 'entry-point' || isBuiltin(path)) return undefined;
        const takesUrl = kind === 'dynamic-import' || (kind === 'import-statement' && format === 'esm');
        const external = (file: string): OnResolveResult => ({
          path: takesUrl ? pathToFileURL(file).href : file,
          external: true,
        });

        if (/^kindling($|\/)/.test(path)) {
          try {
            // A package can import itself by name, so this finds the running copy.
            return external(createRequire(import.meta.filename).resolve(path));
          } catch {
            return {
              errors: [
                { text: `Could not resolve "${path}": there are only kindling, kindling/tables and kindling/joins` },
              ],
            };
          }
        }

        const found = await bundler.resolve(path, { kind, importer, resolveDir, pluginData: OWN_QUESTION });
        // An alias or a linked workspace is the user's own code. What was not found, esbuild reports.
        if (!found.path.split(sep).includes('node_modules') || /\.([cm]?tsx?|json)$/.test(found.path)) return undefined;

        const isInModulePackage = /"type"\s*:\s*"module"/.test(noteNearest('package.json', found.path, sources) ?? '');
        const isEsModule = found.path.endsWith('.mjs') || (found.path.endsWith('.js') && isInModulePackage);
        if (isEsModule && kind === 'import-statement') packages.includeEsModule = true;
        return external(found.path);
      });
    },
  };
}
