import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { codeCachePathOf, scriptOf } from '@kindling/boot/script';
import { root } from './workspaces.ts';

/** The bundles that most runs load. The entry points are left out: they are loaded before `boot` is. */
const HOT_BUNDLES = ['cli', 'closure', 'core', 'io', 'io-csv', 'joins', 'local'];

export function writeCodeCaches(): void {
  for (const name of HOT_BUNDLES) {
    const bundle = join(root, 'dist', `${name}.cjs`);
    // V8 compiles a function when it is first called, unless told otherwise. The cache records the flags, so undo it.
    setFlagsFromString('--no-lazy');
    const script = scriptOf(bundle);
    setFlagsFromString('--lazy');
    writeFileSync(codeCachePathOf(bundle), script.createCachedData());
  }
}
