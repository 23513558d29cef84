import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transform, type Plugin } from 'esbuild';
import { noteNearest, SOURCE_ENCODING, type Sources } from './sources.ts';

/** Makes `import.meta`, `__dirname` and `__filename` mean the source file, and not the compiled one. */
async function withOwnPlace(code: string, filename: string): Promise<string> {
  const meta = { url: pathToFileURL(filename).href, dirname: dirname(filename), filename };
  const meanings = {
    'import.meta': meta,
    'import.meta.url': meta.url,
    'import.meta.dirname': meta.dirname,
    'import.meta.filename': filename,
    __dirname: meta.dirname,
    __filename: filename,
  };
  const transformed = await transform(code, {
    loader: filename.endsWith('ts') ? 'ts' : 'js',
    define: Object.fromEntries(Object.entries(meanings).map(([name, value]) => [name, JSON.stringify(value)])),
    sourcefile: filename,
    sourcemap: 'inline',
  });
  return transformed.code;
}

/** Reads the user's files for esbuild, so that what is noted in `sources` is exactly what was compiled. */
export function ownModules(sources: Sources): Plugin {
  return {
    name: 'own-modules',
    setup(bundler) {
      bundler.onLoad({ filter: /./, namespace: 'file' }, async ({ path }) => {
        const bytes = readFileSync(path);
        const text = (sources[path] = bytes.toString(SOURCE_ENCODING));
        for (const name of ['package.json', 'tsconfig.json']) noteNearest(name, path, sources);

        const asksItsPlace = /\.[cm]?[jt]s$/.test(path) && /import\.meta|__dirname|__filename/.test(text);
        // A file with a syntax error goes on as it is, so that the error has its true line.
        const contents = asksItsPlace ? await withOwnPlace(bytes.toString(), path).catch(() => bytes) : bytes;
        return { contents, loader: 'default' };
      });
    },
  };
}
