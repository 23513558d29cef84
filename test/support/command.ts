// Runs the built `kindling` command from outside, as a user would.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const command = join(root, 'dist/cli-main.cjs');

export interface RunSettings {
  stdin?: string | Uint8Array;
  /** Added to this process's own. */
  env?: Record<string, string | undefined>;
  /** The root of the repository by default. */
  cwd?: string;
}

export interface Outcome {
  /** null when a signal ended it. */
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  outcome: Promise<Outcome>;
  /** Waits until standard output or standard error has shown this text. */
  shows(text: string): Promise<void>;
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'test-of-kindling-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder with these files in it. It is removed when the test file ends. */
export function tempFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(scratch, 'folder-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts any program, and leaves its standard input open unless `stdin` is given. */
export function start(program: string, args: string[], { stdin, env, cwd = root }: RunSettings = {}): Running {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, XDG_CACHE_HOME: join(scratch, 'cache'), ...env },
    timeout: 170_000,
    killSignal: 'SIGKILL',
  });
  const seen = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (seen.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (seen.stderr += text));
  child.stdin.on('error', () => {}); // The program need not read all that it is given.
  if (stdin !== undefined) child.stdin.end(stdin);

  const outcome = new Promise<Outcome>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...seen }));
  });
  const shows = (text: string) =>
    new Promise<void>((resolve, reject) => {
      const look = () => (seen.stdout.includes(text) || seen.stderr.includes(text)) && resolve();
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      look();
      outcome.then(() => reject(new Error(`It ended without showing '${text}':\n${seen.stderr}`)), reject);
    });
  return { child, outcome, shows };
}

export function startKindling(args: string[], settings?: RunSettings): Running {
  return start(process.execPath, [command, ...args], settings);
}

/** Runs `kindling ARGS…` to its end. */
export function kindling(args: string[], settings?: RunSettings): Promise<Outcome> {
  return startKindling(args, { stdin: '', ...settings }).outcome;
}

/** The text of an output folder's parts, in order. It throws unless the folder is marked as complete. */
export function readOutput(folder: string): string {
  const names = readdirSync(folder).sort();
  if (!names.includes('_SUCCESS')) throw new Error(`${folder} has no _SUCCESS, only: ${names.join(', ')}`);
  const parts = names.filter((name) => name.startsWith('part-'));
  return parts.map((name) => readFileSync(join(folder, name), 'utf8')).join('');
}

/** The lines of a text, each of which ends in a line feed. */
export function linesOf(text: string): string[] {
  return text.split('\n').slice(0, -1);
}
