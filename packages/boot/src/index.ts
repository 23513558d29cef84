// The command and each worker import this first. Every thread would otherwise parse and compile the engine anew,
// which takes longer than a small job does. So the build saves the compiled bundles, and this loads those.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { codeCachePathOf, scriptOf } from './script.ts';

const folder = import.meta.dirname;
const { extensions } = createRequire(import.meta.filename);
const earlier = extensions['.cjs'];

extensions['.cjs'] = (module, file) => {
  const cache = codeCachePathOf(file);
  if (dirname(file) !== folder || !existsSync(cache)) return (earlier ?? extensions['.js'])(module, file);
  const body = scriptOf(file, readFileSync(cache)).runInThisContext();
  body.call(module.exports, module.exports, (name: string) => module.require(name), module, file, folder);
};
