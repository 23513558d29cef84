// A user with some version of Node and npm, and an empty folder.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { root, start, tempFolder } from '../support/command.ts';
import { fromCondaForge, npmOfVersion } from '../support/programs.ts';

/** The files as they are now, unbuilt, so that what is tested need not be committed first. */
export function freshClone(): string {
  const folder = tempFolder();
  const git = (line: string, cwd: string) => execFileSync('git', line.split(' '), { cwd, encoding: 'utf8' });
  for (const file of git('ls-files -z --cached --others --exclude-standard', root).split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  const settings = '-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false';
  for (const line of ['init -q', 'add --all', 'commit -q --no-verify -m test']) git(`${settings} ${line}`, folder);
  return folder;
}

/** What `npm run` has added would lend this clone's tools and settings to the user. */
const OUTSIDE_NPM = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(package|lifecycle|execpath|command|config_(local_prefix|prefix|user_agent))/.test(name))
    .map((name) => [name, undefined]),
);
const SYSTEM_PATH = process.env.PATH!.split(delimiter).filter((folder) => !folder.includes('node_modules'));

/** Without `node`, it is the one that runs the tests. `run` takes a command line with no quotes in it. */
export function userWith(
  { node, npm }: { node?: string; npm: number },
  cwd = tempFolder({ 'package.json': '{ "type": "module" }' }),
) {
  const nodeFolder = node ? join(fromCondaForge(`nodejs=${node}`), 'bin') : dirname(process.execPath);
  const env = {
    ...OUTSIDE_NPM,
    PATH: [npmOfVersion(npm), nodeFolder, ...SYSTEM_PATH].join(delimiter),
    npm_config_audit: 'false',
    npm_config_prefer_offline: 'true',
    npm_config_loglevel: 'error',
    // If an install left no command, npx must fail, and not fetch the other package called kindling.
    npm_config_yes: 'false',
  };
  function run(line: string, ...more: string[]) {
    const [program, ...args] = line.split(' ');
    return start(program, [...args, ...more], { cwd, env, stdin: '' }).outcome;
  }
  async function mustRun(line: string, ...more: string[]): Promise<string> {
    const { status, stdout, stderr } = await run(line, ...more);
    if (status !== 0) throw new Error(`${line} ${more.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }
  return { cwd, run, mustRun };
}
