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
import { checkOutput, PART, SUCCESS } from './check-output.ts';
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
    if (parts.length === 1 && earlier?.join('/') === `${SUCCESS}/${parts[0]}`) {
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

/** Leaves only the finished parts and `_SUCCESS` in the folder, and returns the parts' names. */
function finishParts(staging: string, oneFile: boolean): string[] {
  const names = readdirSync(staging);
  for (const name of names) if (!PART.test(name)) rmSync(join(staging, name), { recursive: true, force: true });
  const numberOf = (name: string): number => Number(PART.exec(name)![1]);
  const parts = names.filter((name) => PART.test(name)).sort((a, b) => numberOf(a) - numberOf(b));
  writeFileSync(join(staging, SUCCESS), '');
  if (!oneFile) return parts;

  const whole = partName(0, PART.exec(parts[0] ?? '')?.[2]);
  if (parts.length > 0) renamePatiently(join(staging, parts[0]), join(staging, whole));
  const fd = openSync(join(staging, whole), 'a');
  try {
    for (const part of parts.slice(1)) moveInto(fd, join(staging, part));
  } finally {
    closeSync(fd);
  }
  return [whole];
}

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
