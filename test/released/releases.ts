import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root, tempFolder } from '../support/command.ts';

/** A program written against any of these commits must keep working. */
export const RELEASES = ['54b6e2c'];

/** A new folder with these paths as they were released. Its `kindling` and its libraries are today's. */
export function checkOut(commit: string, paths: string[]): string {
  const folder = tempFolder({ 'package.json': '{ "type": "module" }' });
  const archive = execFileSync('git', ['archive', commit, ...paths], { cwd: root, maxBuffer: Infinity });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}
