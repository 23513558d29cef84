// Keeps the compiled bundles in the user's cache folder.
import { dirname, join } from 'node:path';
import { lacksCodeCaches, saveCodeCaches, useCodeCaches } from '@kindling/local/code-cache';
import { markUsed, privateFolder, pruneOlderThan, shortHash } from '../compile/cache-folder.ts';

const KEEP_DAYS = 30;

function keepCodeIn(folder: string): void {
  useCodeCaches(folder);
  process.on('exit', (status) => {
    if (status !== 0) return;
    try {
      if (!lacksCodeCaches()) return markUsed([folder]);
      saveCodeCaches(folder);
      pruneOlderThan(KEEP_DAYS, dirname(folder));
    } catch {
      // A full disk costs only the next run's start.
    }
  });
}

export function keepCompiledCode(): void {
  const cache = privateFolder('XDG_CACHE_HOME', '.cache');
  // Each Node, with its flags, and each copy of Kindling has a folder, or they would keep replacing each other's code.
  const setup = [process.execPath, process.execArgv, process.env.NODE_OPTIONS, import.meta.dirname].join();
  if (cache) keepCodeIn(join(cache, 'code', `${process.version}-${shortHash(setup)}`));
}
