// Nothing that a job writes may replace one of its inputs, by whatever path or link the two are named.
import { fstatSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { attempt } from '../disk/leftovers.ts';
import { expandGlob, isGlob } from '../files/paths.ts';
import { realPath } from './real-path.ts';

interface JobInputs {
  /** The files, folders and patterns in its arguments. */
  named: readonly string[];
  /** Every file that it has been seen to read. */
  read: Set<string>;
  /** The real paths of the single files that it has written. */
  written: Set<string>;
}

const running = new Set<JobInputs>();

/** Keeps a job's inputs from being replaced, until the returned function is called. */
export function protectInputs(named: readonly string[]): () => void {
  const job = { named, read: new Set<string>(), written: new Set<string>() };
  running.add(job);
  return () => void running.delete(job);
}

export function noteRead(path: string): void {
  for (const { read } of running) read.add(path);
}

export function noteWritten(path: string): void {
  for (const { written } of running) written.add(realPath(path));
}

export const expandGlobs = (paths: readonly string[]): string[] =>
  paths.flatMap((path) => (isGlob(path) ? expandGlob(path) : [path]));

export const namedInputs = (): string[] => expandGlobs([...running].flatMap(({ named }) => named));

/** The same for every name of a file: by a link of either kind, through a second mount, or as standard input. */
function identityOf(path: string): string | undefined {
  const stats = attempt(() => (path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true })));
  if (!stats?.isFile() && !stats?.isDirectory()) return undefined;
  // Some network drives do not number their files.
  return stats.ino === 0n ? realPath(path) : `${stats.dev}:${stats.ino}`;
}

/** The first of the inputs that is one of these files. */
export function inputAmong(files: readonly string[], inputs: readonly string[]): string | undefined {
  const identities = new Set(files.flatMap((file) => identityOf(file) ?? []));
  const input = identities.size > 0 ? inputs.find((one) => identities.has(identityOf(one) ?? '')) : undefined;
  return input === '-' ? '/dev/stdin' : input;
}

/** `folder` is a real path. */
export function isWithin(input: string, folder: string): boolean {
  return input !== '-' && identityOf(input) !== undefined && (realPath(input) + sep).startsWith(folder + sep);
}

/** The input that writing this file would replace. A job may rewrite a file that it wrote before it read it. */
export function inputAt(file: string): string | undefined {
  const real = realPath(file);
  const jobs = [...running].filter(({ written }) => !written.has(real));
  return inputAmong(
    [real],
    jobs.flatMap(({ named, read }) => [...expandGlobs(named), ...read]),
  );
}

/** The same for a file that the job knows nothing of, such as a report. Any file in an input folder may yet be read. */
export function possibleInputAt(file: string): string | undefined {
  const real = realPath(file);
  const isInInputFolder = identityOf(real) !== undefined && inputAmong([dirname(real)], namedInputs()) !== undefined;
  return isInInputFolder ? file : inputAt(file);
}
