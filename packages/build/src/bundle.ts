// Bundles each entry with the libraries that it uses. The bundles are CommonJS because Node starts that faster,
// and because ES modules and CommonJS scripts can then share one copy of the engine.
import { chmodSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { buildKernels } from './kernels.ts';
import { licenceNotices } from './notices.ts';
import { buildPages } from './pages.ts';
import { entries, entryFor, readManifest, root } from './workspaces.ts';

const siblingBundles: Plugin = {
  name: 'sibling-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^@?kindling/ }, ({ path }) => {
      const entry = entryFor(path);
      return entry && { path: `./${entry.bundleName}.cjs`, external: true };
    });
  },
};

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: entries.map(({ source, bundleName }) => ({ in: source, out: bundleName })),
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.dirname': '__dirname', 'import.meta.filename': '__filename' },
  external: Object.keys(readManifest(root).dependencies ?? {}),
  loader: { '.scala': 'text' },
  plugins: [siblingBundles],
  metafile: true,
  logLevel: 'warning',
});

// What an earlier version built would otherwise be packed, and sent to Spark's executors.
for (const name of readdirSync(join(root, 'dist'))) {
  if (/\.(cjs|v8)$/.test(name) && !(`dist/${name}` in metafile.outputs)) rmSync(join(root, 'dist', name));
}

buildKernels();
chmodSync(join(root, 'dist/cli-main.cjs'), 0o755);
writeFileSync(
  join(root, 'dist/NOTICES.txt'),
  licenceNotices([...Object.keys(metafile.inputs), ...(await buildPages())]),
);
