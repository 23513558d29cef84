// The command and each worker import this first. Every thread would otherwise parse and compile the engine anew,
// which takes longer than a small job does. So the build saves the compiled bundles, and this loads those.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

/** The bundles that this thread has loaded, by the path of their code cache. */
export const scripts = new Map<string, Script>();

const folder = import.meta.dirname;
const { extensions } = createRequire(import.meta.filename);
const earlier = extensions['.cjs'];

extensions['.cjs'] = (module, file) => {
  if (dirname(file) !== folder) return (earlier ?? extensions['.js'])(module, file);
  const cache = file.replace(/cjs$/, isMainThread ? 'driver.v8' : 'worker.v8');
  const body = readFileSync(file, 'utf8').replace(/^#!/, '//');
  const source = `(function (exports, require, module, __filename, __dirname) {${body}\n})`;
  // V8 ignores a cache that another version of it wrote.
  const script = new Script(source, {
    filename: file,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  scripts.set(cache, script);
  script.runInThisContext()(module.exports, (name: string) => module.require(name), module, file, folder);
};
