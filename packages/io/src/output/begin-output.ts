import {
  chmodSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { renamePatiently } from '../disk/rename.ts';
import { writeAll } from '../disk/write-all.ts';
import { writing } from '../errors.ts';
import { checkOutput } from './check-output.ts';
import { PART, SUCCESS } from './earlier-result.ts';
import { partName } from './part-writer.ts';
import { Staging } from './staging.ts';

/** An output folder that is being written. Its path shows nothing of it before `commit`. */
export interface PendingOutput {
  /** The folder to give to each `PartWriter`. */
  staging: string;
  /** Puts the result in place. `oneFile` first joins the parts, in order, into the first. */
  commit(options?: { oneFile?: boolean }): void;
  /** Throws away what was written. Does nothing after `commit`. */
  abort(): void;
}

export function beginOutput(path: string, { inputs = [] }: { inputs?: readonly string[] } = {}): PendingOutput {
  const target = checkOutput(path, inputs);
  const staging = writing(path, () => new Staging(target));
  const { draft } = staging;
  writing(path, () => mkdirSync(draft));

  function publish(parts: string[]): void {
    checkOutput(path, inputs); // Someone may have put a file there while the job ran.
    const earlier = existsSync(target) ? readdirSync(target).sort() : undefined;
    const names = readdirSync(draft).sort();
    if (parts.length === 1 && names.length === 2 && earlier?.join('/') === names.join('/')) {
      // One part for another takes a single rename, so there is no moment without a result.
      return renamePatiently(join(draft, parts[0]), join(target, parts[0]));
    }
    if (earlier !== undefined) {
      chmodSync(draft, statSync(target).mode);
      staging.setEarlierAside();
    }
    staging.putInPlace();
  }

  return {
    staging: draft,
    commit({ oneFile = false } = {}) {
      try {
        const parts = writing(path, () => finishParts(draft, oneFile));
        staging.publishOrKeep(path, () => publish(parts));
      } finally {
        staging.close();
      }
    },
    abort: () => staging.close(),
  };
}

/** Leaves only the finished parts, their folders and `_SUCCESS`. Returns the names of the parts that are in no folder. */
function finishParts(staging: string, oneFile: boolean): string[] {
  const entries = readdirSync(staging, { withFileTypes: true });
  const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(staging, name));
  const files = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  for (const name of files) if (!PART.test(name)) rmSync(join(staging, name), { force: true });
  const parts = files.filter((name) => PART.test(name));
  writeFileSync(join(staging, SUCCESS), '');
  if (!oneFile) return parts;
  for (const folder of folders) joinParts(folder, readdirSync(folder));
  return folders.length > 0 && parts.length === 0 ? [] : [joinParts(staging, parts)];
}

/** Returns the name of the one part that is left. */
function joinParts(folder: string, parts: string[]): string {
  const [first, ...rest] = parts.toSorted(byPartNumber);
  const whole = partName(0, PART.exec(first ?? '')?.[2]);
  if (first !== undefined) renamePatiently(join(folder, first), join(folder, whole));
  const fd = openSync(join(folder, whole), 'a');
  try {
    for (const part of rest) moveInto(fd, join(folder, part));
  } finally {
    closeSync(fd);
  }
  return whole;
}

const byPartNumber = (a: string, b: string): number => Number(PART.exec(a)![1]) - Number(PART.exec(b)![1]);

function moveInto(target: number, path: string): void {
  const buffer = Buffer.allocUnsafeSlow(2 ** 19);
  const source = openSync(path, 'r');
  try {
    for (let count; (count = readSync(source, buffer)) > 0;) writeAll(target, buffer.subarray(0, count));
  } finally {
    closeSync(source);
  }
  rmSync(path);
}
