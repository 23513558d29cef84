// V8 compiles a function when it is first called, and a code cache holds those that have been. Loading a cache takes
// time in proportion to its size. So the caches come from real runs, one set for the driver and one for a worker.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './workspaces.ts';

const sample = (name: string): string => join(root, 'jobs/samples', name);

const REHEARSALS = [
  ['simjoin', sample('places.txt'), 'out', '2', '0.5'],
  ['--partitions', '3', 'simjoin', sample('places.txt'), 'out', '2', '0.5'],
  ['wordcount', sample('fire.txt'), 'out'],
];

export function writeCodeCaches(): void {
  const dist = join(root, 'dist');
  // V8 tells a stale cache only by the length of its source.
  for (const name of readdirSync(dist)) if (name.endsWith('.v8')) rmSync(join(dist, name));

  const cwd = mkdtempSync(join(tmpdir(), 'kindling-build-'));
  const run = (args: string[], NODE_OPTIONS: string): void => {
    const command = [join(dist, 'cli-main.cjs'), 'run', '--master', 'local[1]', ...args];
    execFileSync(process.execPath, command, { cwd, env: { ...process.env, XDG_CACHE_HOME: cwd, NODE_OPTIONS } });
  };
  try {
    for (const args of REHEARSALS) {
      // The first run compiles the job, which a usual one does not.
      run(args, '');
      run(args, `--require ${JSON.stringify(join(dist, 'boot-record.cjs'))}`);
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
