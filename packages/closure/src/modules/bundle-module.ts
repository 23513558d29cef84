// The user's own files become one script. Node, Kindling and installed packages stay outside it, named by their paths.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { withOwnPlace } from './own-place.ts';

export interface ModuleBundle {
  /** CommonJS. */
  code: string;
  map: { sources: string[] };
  /** What it passes to `require`: Node's own modules, and absolute paths. */
  externals: string[];
}

const OWN_QUESTION = Symbol('asked by this plugin');

function isEsModule(file: string): boolean {
  if (!file.endsWith('.js')) return file.endsWith('.mjs');
  let folder = dirname(file);
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  const manifest = join(folder, 'package.json');
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).type === 'module';
}

function leaveOut(externals: Set<string>): Plugin {
  return {
    name: 'leave-out',
    setup(bundler) {
      const external = (path: string): { path: string; external: true } => (
        externals.add(path),
        { path, external: true }
      );
      bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, importer, resolveDir, namespace, pluginData }) => {
        if (namespace === 'es-package') return external(importer);
        if (pluginData === OWN_QUESTION) return undefined;
        if (isBuiltin(path)) return external(path);
        if (/^kindling($|\/)/.test(path)) return external(createRequire(import.meta.filename).resolve(path));
        const found = await bundler.resolve(path, { kind, importer, resolveDir, pluginData: OWN_QUESTION });
        const isPackage = found.path.split(sep).includes('node_modules') && !/\.([cm]?tsx?|json)$/.test(found.path);
        if (!isPackage) return undefined;
        const hasOwnDefault = kind !== 'require-call' && isEsModule(found.path);
        return hasOwnDefault ? { path: found.path, namespace: 'es-package' } : external(found.path);
      });
      // In a package of type "module", esbuild takes all that `require` gives for the default export. Not so in this file.
      bundler.onLoad({ filter: /./, namespace: 'es-package' }, () => ({
        contents: `export * from 'itself'; export { default } from 'itself';`,
      }));
      bundler.onLoad({ filter: /\.[cm]?[jt]s$/ }, async ({ path }) => ({
        contents: await withOwnPlace(readFileSync(path, 'utf8'), path),
        loader: 'default',
      }));
    },
  };
}

/** `code` is an ES module that stands where `file` does. */
export async function bundleModule(code: string, file: string): Promise<ModuleBundle> {
  const folder = dirname(file);
  const externals = new Set<string>();
  const { outputFiles } = await build({
    absWorkingDir: folder,
    stdin: { contents: await withOwnPlace(code, file), resolveDir: folder },
    outfile: 'module.js',
    write: false,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    mainFields: ['main'],
    conditions: [],
    supported: { 'dynamic-import': false },
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
    plugins: [leaveOut(externals)],
  });
  const [map, script] = ['.map', '.js'].map((ending) => outputFiles.find(({ path }) => path.endsWith(ending))!.text);
  const parsed: ModuleBundle['map'] = JSON.parse(map);
  parsed.sources = parsed.sources.map((source) =>
    source === '<stdin>' ? '' : resolve(folder, decodeURIComponent(source)),
  );
  return { code: script, map: parsed, externals: [...externals] };
}
