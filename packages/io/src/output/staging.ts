import { existsSync, lstatSync, mkdirSync, readFileSync, renameSync, rmdirSync, writeFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { attempt, leftovers, onExit, ownedName, removeQuietly } from '../disk/leftovers.ts';
import { renamePatiently } from '../disk/rename.ts';
import { OutputError, writing } from '../errors.ts';
import { nearestExisting } from './real-path.ts';

const PREFIX = '.kindling-output';
const DRAFT = 'draft';
/** The earlier result while it is set aside, and a note of where it belongs. */
const EARLIER = 'earlier';
const EARLIER_PATH = 'earlier-path';
/** Marks a finished draft that could not be moved anywhere, so that no later run clears it. */
const KEPT = 'kept';
/** A killed run may have worked further up, if the output's parents did not exist then. */
const LEVELS_CLEARED = 3;

/**
 * A hidden folder in which an output is built. It is on the same disk as the target, so that a rename, which happens
 * whole or not at all, can put the output in place.
 */
export class Staging {
  /** Where to build the file or folder. */
  readonly draft: string;
  readonly #folder: string;
  readonly #target: string;
  readonly #cancelCleanUp: () => void;

  constructor(target: string) {
    clearLeftoversNear(target);
    this.#target = target;
    this.#folder = join(nearestExisting(dirname(target)), ownedName(PREFIX));
    this.draft = join(this.#folder, DRAFT);
    mkdirSync(this.#folder);
    this.#cancelCleanUp = onExit(() => this.close());
  }

  /** A folder cannot be renamed over one that holds files. Until the draft is in place, closing undoes this. */
  setEarlierAside(): void {
    writeFileSync(join(this.#folder, EARLIER_PATH), this.#target);
    renamePatiently(this.#target, join(this.#folder, EARLIER));
  }

  /** Missing parent folders are made only now, so a failed job leaves none. */
  putInPlace(): void {
    const existing = nearestExisting(dirname(this.#target));
    try {
      if (existing !== dirname(this.#target)) mkdirSync(dirname(this.#target), { recursive: true });
      renamePatiently(this.draft, this.#target);
    } catch (error) {
      for (let made = dirname(this.#target); made !== existing; made = dirname(made)) attempt(() => rmdirSync(made));
      throw error;
    }
  }

  /** Runs `publish`, which moves the finished draft to the output `name`. If it fails, the error says where the draft is. */
  publishOrKeep(name: string, publish: () => void): void {
    try {
      writing(name, publish);
    } catch (error) {
      if (!(error instanceof OutputError)) throw error;
      throw new OutputError(`${error.message}\nThe finished result is kept as ${this.#keep()}`);
    }
  }

  close(): void {
    this.#cancelCleanUp();
    clear(this.#folder);
  }

  /** Moves the draft of `out` to `out-new`, or to the first free name after that. */
  #keep(): string {
    const { name, ext } = parse(this.#target);
    const beside = (n: number): string => join(dirname(this.#folder), `${name}-new${n > 1 ? `-${n}` : ''}${ext}`);
    let n = 1;
    while (attempt(() => lstatSync(beside(n)))) n++;
    try {
      restoreEarlier(this.#folder);
      renameSync(this.draft, beside(n));
      return beside(n);
    } catch {
      this.#cancelCleanUp();
      attempt(() => mkdirSync(join(this.#folder, KEPT)));
      return this.draft;
    }
  }
}

function clearLeftoversNear(target: string): void {
  let folder = nearestExisting(dirname(target));
  for (let level = 0; level < LEVELS_CLEARED; level++, folder = dirname(folder)) {
    leftovers(folder, PREFIX).forEach(clear);
  }
}

/** With both results still in the staging folder, the run stopped between its two renames. */
function restoreEarlier(folder: string): void {
  if (!existsSync(join(folder, EARLIER)) || !existsSync(join(folder, DRAFT))) return;
  const target = readFileSync(join(folder, EARLIER_PATH), 'utf8');
  if (!existsSync(target)) renamePatiently(join(folder, EARLIER), target);
}

function clear(folder: string): void {
  // If the earlier result cannot be put back, all is kept.
  attempt(() => {
    restoreEarlier(folder);
    if (!existsSync(join(folder, KEPT))) removeQuietly(folder);
  });
}
