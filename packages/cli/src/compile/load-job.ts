import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { createImport, rememberAnalysesIn } from '@kindling/closure';
import type { Job } from '@kindling/api';
import { errorForUser } from '@kindling/api/command-line';
import { JobCache } from './job-cache.ts';

interface Exports {
  default?: unknown;
}

async function load(compiled: string): Promise<Exports> {
  if (compiled.endsWith('.cjs')) return createRequire(compiled)(compiled);
  // The build turns this bundle's own `import()` into `require`.
  return createImport(compiled)(pathToFileURL(compiled).href) as Promise<Exports>;
}

function isJob(value: unknown): value is Job {
  return typeof (value as Partial<Job> | undefined)?.run === 'function';
}

/** The exports of a file of the user's. It is compiled only if one of its sources has changed since the last time. */
export async function loadFile(file: string): Promise<Exports> {
  const cache = new JobCache(file);
  const compiled = cache.find() ?? cache.save(await (await import('./compile.ts')).compile(file));
  rememberAnalysesIn(`${compiled}.analyses`);
  return load(compiled);
}

export async function loadJob(file: string): Promise<Job> {
  const exports = await loadFile(file);
  if (isJob(exports?.default)) return exports.default;
  if (isJob(exports)) return exports; // module.exports = job(…)
  throw errorForUser(`${file} has no job in it. It must end with: export default job({ … }). See kindling new.`);
}
