import { accessSync, constants, lstatSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { OutputError, writing } from '../errors.ts';
import { firstStranger, type FolderEntry } from './earlier-result.ts';
import { expandGlobs, inputAmong, isWithin, namedInputs } from './job-inputs.ts';
import { nearestExisting, realPath } from './real-path.ts';

/**
 * Refuses an output folder that cannot be written, or whose replacement would lose something: an input, or any file
 * that is not an earlier result. Returns its real, absolute path.
 */
export function checkOutput(path: string, inputs: readonly string[] = []): string {
  if (path === '') throw new OutputError('The output path is empty.');
  return writing(path, () => {
    const target = realPath(path);
    const home = nearestExisting(dirname(target));
    if (!statSync(home).isDirectory()) throw new OutputError(`Cannot write ${path}: ${home} is a file, not a folder.`);
    if (lstatSync(target, { throwIfNoEntry: false }))
      checkReplaceable(target, path, [...expandGlobs(inputs), ...namedInputs()]);
    accessSync(home, constants.W_OK | constants.X_OK);
    return target;
  });
}

function checkReplaceable(target: string, path: string, inputs: string[]): void {
  const refuseIfLost = (input?: string): void => {
    if (input === undefined) return;
    throw new OutputError(`The output ${path} would replace the input ${input}. Choose another output folder.`);
  };
  refuseIfLost(inputs.find((input) => isWithin(input, target)));
  const stats = lstatSync(target);
  if (!stats.isDirectory()) {
    throw new OutputError(`The output ${path} exists and is not a folder. Name a new folder for the result.`);
  }
  const stranger = firstStranger(entriesIn(target));
  if (stranger !== undefined) {
    throw new OutputError(
      `The output folder ${path} holds ${stranger}, which is not part of an earlier result. ` +
        'Name a new folder, or empty this one.',
    );
  }
  const earlier = readdirSync(target, { recursive: true, encoding: 'utf8' }).map((name) => join(target, name));
  refuseIfLost(inputAmong(earlier, inputs));
  const isMountPoint = stats.dev !== statSync(dirname(target)).dev;
  if (isMountPoint || target === realPath('.')) {
    throw new OutputError(
      `The output ${path} is ${isMountPoint ? 'a mount point' : 'the current folder'}, which cannot be replaced. ` +
        `Name a folder inside it, such as ${join(path, 'result')}.`,
    );
  }
  accessSync(target, constants.W_OK);
}

function entriesIn(folder: string): FolderEntry[] {
  return readdirSync(folder, { withFileTypes: true }).map((entry) => ({
    name: entry.name,
    isFile: entry.isFile(),
    list: entry.isDirectory() ? () => entriesIn(join(folder, entry.name)) : undefined,
  }));
}
