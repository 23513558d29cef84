// As on a disk, an output is built in a hidden folder and renamed into place. The bridge removes that folder if the
// driver dies first.
import { randomUUID } from 'node:crypto';
import { firstStranger, type FolderEntry, OutputError, PART, partPath, type PendingOutput } from '@kindling/core';
import type { Hadoop } from './hadoop.ts';

/** Undefined for the top of a file system. */
const parentOf = (url: string): string | undefined => /^([^/]+\/\/[^/]*\/(?:.*\/)?)[^/]+\/*$/.exec(url)?.[1];

/** Refuses a folder whose replacement would lose an input, or any file that is not an earlier result. */
function checkReplaceable(hadoop: Hadoop, url: string, inputs: readonly string[]): void {
  const target = hadoop.status(url);
  if (!target) return;
  // A file:// output and a plain path may be one place.
  const input = inputs.find((one) => `${one.startsWith('/') ? 'file://' : ''}${one}/`.startsWith(`${target.url}/`));
  if (input !== undefined) {
    throw new OutputError(`The output ${url} would replace the input ${input}. Choose another output folder.`);
  }
  if (!target.isFolder) {
    throw new OutputError(`The output ${url} exists and is not a folder. Name a new folder for the result.`);
  }
  const stranger = firstStranger(entriesIn(hadoop, url));
  if (stranger !== undefined) {
    throw new OutputError(
      `The output folder ${url} holds ${stranger}, which is not part of an earlier result. ` +
        'Name a new folder, or empty this one.',
    );
  }
}

function entriesIn(hadoop: Hadoop, folder: string): FolderEntry[] {
  return hadoop.list('children', folder).map(({ name, url, isFolder }) => ({
    name,
    isFile: !isFolder,
    list: isFolder ? () => entriesIn(hadoop, url) : undefined,
  }));
}

/** Leaves only the finished parts and their folders. The bridge adds `_SUCCESS` once they are all in place. */
function finishParts(hadoop: Hadoop, folder: string, oneFile: boolean): void {
  const entries = hadoop.list('children', folder);
  for (const { name, url, isFolder } of entries) {
    if (!isFolder && !PART.test(name)) hadoop.call('remove', url);
    else if (isFolder && oneFile) finishParts(hadoop, url, oneFile);
  }
  const parts = entries.filter(({ name, isFolder }) => !isFolder && PART.test(name));
  if (!oneFile || parts.length === 0) return;
  let whole = parts[0].url;
  if (parts.length > 1) {
    whole = `${folder}/.whole`;
    for (const { url } of parts.sort((a, b) => a.name.length - b.name.length)) {
      hadoop.call('appendFile', whole, url);
      hadoop.call('remove', url);
    }
    hadoop.call('close', whole);
  }
  const first = partPath(0, { suffix: PART.exec(parts[0].name)![2] });
  if (!whole.endsWith(`/${first}`)) hadoop.call('renameUnlessThere', whole, `${folder}/${first}`);
}

export function beginOutput(hadoop: Hadoop, url: string, inputs: readonly string[]): PendingOutput {
  let home = parentOf(url);
  if (home === undefined || /\/\.\.?\/*$/.test(url)) throw hadoop.blame('it does not end in the name of a folder');
  hadoop.call('recover', url);
  checkReplaceable(hadoop, url, inputs);
  // Missing parents are made only in the end, so that a failed job leaves none.
  while (!hadoop.status(home)) home = parentOf(home) ?? refuse(hadoop);
  const staging = `${home}.kindling-output-${randomUUID()}`;
  hadoop.call('makeTemporary', staging);
  return {
    staging,
    commit({ oneFile = false } = {}) {
      finishParts(hadoop, staging, oneFile);
      checkReplaceable(hadoop, url, inputs); // Someone may have put a file there while the job ran.
      hadoop.call('publish', url, staging);
    },
    abort() {
      try {
        hadoop.call('remove', staging);
      } catch {
        // Cleaning up must not hide the error that led to it.
      }
    },
  };
}

function refuse(hadoop: Hadoop): never {
  throw hadoop.blame('its file system does not exist');
}
