import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Loader, transform } from 'esbuild';

export function loaderFor(file: string): Loader {
  return file.endsWith('tsx') ? 'tsx' : file.endsWith('ts') ? 'ts' : 'js';
}

/** Makes `import.meta`, `__dirname` and `__filename` mean the source file, and not the compiled one. */
export async function withOwnPlace(code: string, filename: string): Promise<string> {
  if (!/\.[cm]?[jt]s$/.test(filename) || !/import\.meta|__dirname|__filename/.test(code)) return code;
  const meta = { url: pathToFileURL(filename).href, dirname: dirname(filename), filename };
  const meanings = {
    'import.meta': meta,
    'import.meta.url': meta.url,
    'import.meta.dirname': meta.dirname,
    'import.meta.filename': filename,
    __dirname: meta.dirname,
    __filename: filename,
  };
  const define = Object.fromEntries(Object.entries(meanings).map(([name, value]) => [name, JSON.stringify(value)]));
  return transform(code, { loader: loaderFor(filename), define, sourcefile: filename, sourcemap: 'inline' }).then(
    (transformed) => transformed.code,
    // A file with a syntax error goes on as it is, so that the error has its true line.
    () => code,
  );
}
