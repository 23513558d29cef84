import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export const codeCachePathOf = (bundle: string): string => bundle.replace(/\.cjs$/, '.v8');

/** A bundle as the function that CommonJS makes of it. V8 ignores a cache that another version of it wrote. */
export function scriptOf(bundle: string, cachedData?: Buffer): Script {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(bundle, 'utf8')}\n})`;
  return new Script(source, { filename: bundle, cachedData });
}
