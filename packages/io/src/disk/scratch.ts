import { lstatSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { OutputError, writing } from '../errors.ts';
import { isOurs, leftovers, onExit, ownedName, removeQuietly } from './leftovers.ts';

const PREFIX = 'kindling-scratch';

/** The environment variable that moves the system's temporary folder. */
const tempVariable = (): string => (process.platform === 'win32' ? 'TEMP' : 'TMPDIR');

/** A private folder for one run's temporary files. Nothing is made on disk until it is needed. */
export class Scratch {
  #name: string | undefined;
  #cancelCleanUp: (() => void) | undefined;

  /** Where the folder is or will be. A worker that is given this name makes the folder when it first spills. */
  get name(): string {
    if (this.#name === undefined) {
      leftovers(tmpdir(), PREFIX).forEach(removeQuietly);
      this.#name = resolve(tmpdir(), ownedName(PREFIX));
    }
    this.#cancelCleanUp ??= onExit(() => this.remove());
    return this.#name;
  }

  /** The folder, made if need be. */
  get path(): string {
    makePrivateFolder(this.name);
    return this.name;
  }

  remove(): void {
    if (this.#name !== undefined) removeQuietly(this.#name);
    this.#cancelCleanUp?.();
    this.#cancelCleanUp = undefined;
  }
}

export function makePrivateFolder(folder: string): void {
  const stats = writingScratch(folder, () => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return lstatSync(folder);
  });
  if (!stats.isDirectory() || !isOurs(stats)) {
    throw new OutputError(
      `The scratch folder ${folder} is not this user's own. Set ${tempVariable()} to a private folder.`,
    );
  }
}

export function writingScratch<T>(folder: string, action: () => T): T {
  return writing(`scratch files in ${dirname(folder)}`, action, `set ${tempVariable()} to another folder`);
}
