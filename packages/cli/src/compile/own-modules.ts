import { readFileSync } from 'node:fs';
import { withOwnPlace } from '@kindling/closure/modules';
import type { Plugin } from 'esbuild';
import { noteNearest, SOURCE_ENCODING, type Sources } from './sources.ts';

/** Reads the user's files for esbuild, so that what is noted in `sources` is exactly what was compiled. */
export function ownModules(sources: Sources): Plugin {
  return {
    name: 'own-modules',
    setup(bundler) {
      bundler.onLoad({ filter: /./, namespace: 'file' }, async ({ path }) => {
        const bytes = readFileSync(path);
        sources[path] = bytes.toString(SOURCE_ENCODING);
        for (const name of ['package.json', 'tsconfig.json']) noteNearest(name, path, sources);

        const contents = /\.[cm]?[jt]s$/.test(path) ? await withOwnPlace(bytes.toString(), path) : bytes;
        return { contents, loader: 'default' };
      });
    },
  };
}
