// Bundles each packages/NAME/page/main.ts for the browser, to dist/NAME-page.js, and the styles that it imports to
// dist/NAME-page.css. The package puts their text into the HTML that it writes.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './workspaces.ts';

/** Returns the files that went into the pages. */
export async function buildPages(): Promise<string[]> {
  const entryPoints = readdirSync(join(root, 'packages'))
    .map((name) => ({ in: join(root, 'packages', name, 'page/main.ts'), out: `${name}-page` }))
    .filter((entry) => existsSync(entry.in));
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints,
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'iife',
    target: ['chrome123', 'firefox120', 'safari17.5'],
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}
