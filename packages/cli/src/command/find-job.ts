import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { UsageError } from '@kindling/api/command-line';

/** The running copy of Kindling. */
export const packageFolder = dirname(import.meta.dirname);
const jobsFolder = join(packageFolder, 'jobs');

const JOB_ENDINGS = ['.ts', '.js', '.mjs', '.mts', '.cjs', '.cts'];

export function shippedJobs(): string[] {
  return readdirSync(jobsFolder)
    .filter((name) => name.endsWith('.ts'))
    .map((name) => basename(name, '.ts'))
    .sort();
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The real path of the file that JOB names. A bare name means a shipped job, whatever the current folder holds. */
export function findJob(name: string): string {
  const isBare = basename(name) === name && extname(name) === '';
  const path = isBare ? join(jobsFolder, `${name}.ts`) : name;
  if (isFile(path) && JOB_ENDINGS.includes(extname(path))) return realpathSync(path);

  const meant = JOB_ENDINGS.map((ending) => name + ending).find(isFile);
  const shipped = `The shipped jobs are ${shippedJobs().join(', ')}.`;
  if (meant) throw new UsageError(`There is no job '${name}'. Did you mean the file ${meant}?`);
  if (isFile(path)) throw new UsageError(`${name} is not a job: JOB is a .ts, .js or .mjs file. ${shipped}`);
  throw new UsageError(`There is no ${isBare ? 'shipped job' : 'file'} '${name}'. ${shipped}`);
}
