// As on a disk, an output is built in a hidden folder and renamed into place. The bridge removes that folder if the
// driver dies first.
import { randomUUID } from 'node:crypto';
import { OutputError, type PendingOutput } from '@kindling/core';
import type { Hadoop } from './hadoop.ts';
import { partName } from './part.ts';

const SUCCESS = '_SUCCESS';
const isPart = (name: string): boolean => /^part-\d{5,}$/.test(name);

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
  const entries = hadoop.list('children', url);
  const isResult = entries.some(({ name }) => name === SUCCESS);
  const stranger = entries.find(({ name, isFolder }) => !isResult || isFolder || !(name === SUCCESS || isPart(name)));
  if (stranger) {
    throw new OutputError(
      `The output folder ${url} holds ${stranger.name}, which is not part of an earlier result. ` +
        'Name a new folder, or empty this one.',
    );
  }
}

/** Leaves only the finished parts and `_SUCCESS` in the folder. */
function finishParts(hadoop: Hadoop, staging: string, oneFile: boolean): void {
  const entries = hadoop.list('children', staging);
  for (const { name, url } of entries) if (!isPart(name)) hadoop.call('remove', url);
  const parts = entries.filter(({ name }) => isPart(name)).sort((a, b) => a.name.length - b.name.length);
  if (oneFile && parts.length > 1) {
    const whole = `${staging}/.whole`;
    for (const { url } of parts) {
      hadoop.call('appendFile', whole, url);
      hadoop.call('remove', url);
    }
    hadoop.call('close', whole);
    hadoop.call('renameUnlessThere', whole, `${staging}/${partName(0)}`);
  }
  hadoop.call('close', `${staging}/${SUCCESS}`);
}

export function beginOutput(hadoop: Hadoop, url: string, inputs: readonly string[]): PendingOutput {
  let home = parentOf(url);
  if (home === undefined || /\/\.\.?\/*$/.test(url)) throw hadoop.blame('it does not end in the name of a folder');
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
      hadoop.call('replace', url, staging, `${staging}-earlier`);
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
