// Other versions of Node, npm and Java. Each is fetched once, into a cache outside the repository.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'kindling-test-programs');

function fetched(name: string, program: string, argsFor: (folder: string) => string[]): string {
  const folder = join(cache, name.replace(/\W/g, '-'));
  if (!existsSync(`${folder}.installed`)) {
    mkdirSync(cache, { recursive: true });
    execFileSync(program, argsFor(folder), { cwd: cache, stdio: ['ignore', 'ignore', 'inherit'] });
    writeFileSync(`${folder}.installed`, '');
  }
  return folder;
}

/** The folder of a package such as `nodejs=26`, with its programs in bin/. It needs `micromamba`. */
export function fromCondaForge(name: string): string {
  return fetched(name, 'micromamba', (folder) => ['create', '-q', '-y', '-p', folder, '-c', 'conda-forge', name]);
}

/** The folder that holds `npm` and `npx` of this major version. */
export function npmOfVersion(major: number): string {
  const install = (folder: string) => ['install', '--prefix', folder, '--loglevel=error', '--no-audit', `npm@${major}`];
  return join(fetched(`npm@${major}`, 'npm', install), 'node_modules/.bin');
}
