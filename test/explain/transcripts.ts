// The ```console blocks of the docs: a command after `$ `, and then what it prints.
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { command, root, start, tempFolder } from '../support/command.ts';

export const PAGES = ['docs/lesson.md', 'docs/views.md', 'docs/similarity-join.md'];
export const TRANSCRIPT = /```console\n\$ (.*)\n([^]*?)```/g;
export const textOf = (page: string) => readFileSync(join(root, page), 'utf8');

/** What a shell shows for the line, in a folder that has `jobs`, as the lesson's reader does. */
export async function outputOf(line: string): Promise<string> {
  const cwd = tempFolder({ 'bin/kindling': `#!/bin/sh\nexec "${process.execPath}" "${command}" "$@"\n` });
  chmodSync(join(cwd, 'bin/kindling'), 0o755);
  symlinkSync(join(root, 'jobs'), join(cwd, 'jobs'));
  const env = { PATH: join(cwd, 'bin') + delimiter + process.env.PATH, NO_COLOR: '1' };
  const { status, stdout, stderr } = await start('bash', ['-o', 'pipefail', '-c', line], { cwd, env, stdin: '' })
    .outcome;
  if (status !== 0 || stdout === '') throw new Error(`${line} failed or printed nothing:\n${stderr}`);
  return `${stdout.trimEnd()}\n`;
}
