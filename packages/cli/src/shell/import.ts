import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { errorForUser } from '@kindling/api/command-line';
import { createImport } from '@kindling/closure';
import { loadFile } from '../compile/load-job.ts';

async function load(specifier: string): Promise<object> {
  if (/^kindling($|\/)/.test(specifier)) return createRequire(import.meta.filename)(specifier);
  if (!specifier.startsWith('.') && !isAbsolute(specifier))
    return createImport(resolve('shell.js'))(specifier) as Promise<object>;
  const guesses = [specifier, `${specifier}.ts`, specifier.replace(/js$/, 'ts'), `${specifier}.js`];
  const file = guesses.find(existsSync);
  if (!file) throw errorForUser(`Cannot import ${specifier}: no such file.`);
  const exports = await loadFile(resolve(file));
  // Of JSON or CommonJS, the whole is the default export.
  const isEsModule = '__esModule' in exports || Symbol.toStringTag in exports;
  return isEsModule ? exports : { ...exports, default: exports };
}

/** The user's own files are compiled as a job is, and again when they have changed. */
export async function importInShell(specifier: string, names: string[] = []): Promise<object> {
  const module = await load(specifier);
  const missing = names.find((name) => !(name in module));
  if (missing) throw errorForUser(`${specifier} does not export ${missing}.`);
  return module;
}
