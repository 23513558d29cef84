import { existsSync, mkdirSync, readFileSync, renameSync, rmdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, leftovers, onExit, ownedName, removeQuietly } from '../disk/leftovers.ts';
import { nearestExisting } from './check-output.ts';

const PREFIX = '.kindling-output';
/** The earlier result while it is set aside, and a note of where it belongs. */
const EARLIER = 'earlier';
const EARLIER_PATH = 'earlier-path';
/** A killed run may have worked further up, if the output's parents did not exist then. */
const LEVELS_CLEARED = 3;

/**
 * A hidden folder in which an output is built. It is on the same disk as the target, so that a rename, which happens
 * whole or not at all, can put the output in place.
 */
export class Workshop {
  /** Where to build the file or folder. */
  readonly draft: string;
  readonly #folder: string;
  readonly #target: string;
  readonly #cancelCleanUp: () => void;

  constructor(target: string) {
    clearWorkshopsNear(target);
    this.#target = target;
    this.#folder = join(nearestExisting(dirname(target)), ownedName(PREFIX));
    this.draft = join(this.#folder, 'draft');
    mkdirSync(this.#folder);
    this.#cancelCleanUp = onExit(() => this.close());
  }

  /** A folder cannot be renamed over one that holds files. Until the draft is in place, closing undoes this. */
  setEarlierAside(): void {
    writeFileSync(join(this.#folder, EARLIER_PATH), this.#target);
    renameSync(this.#target, join(this.#folder, EARLIER));
  }

  /** Missing parent folders are made only now, so a failed job leaves none. */
  putInPlace(): void {
    const existing = nearestExisting(dirname(this.#target));
    try {
      if (existing !== dirname(this.#target)) mkdirSync(dirname(this.#target), { recursive: true });
      renameSync(this.draft, this.#target);
    } catch (error) {
      for (let made = dirname(this.#target); made !== existing; made = dirname(made)) attempt(() => rmdirSync(made));
      throw error;
    }
  }

  close(): void {
    this.#cancelCleanUp();
    clear(this.#folder);
  }
}

function clearWorkshopsNear(target: string): void {
  let folder = nearestExisting(dirname(target));
  for (let level = 0; level < LEVELS_CLEARED; level++, folder = dirname(folder)) {
    leftovers(folder, PREFIX).forEach(clear);
  }
}

function clear(workshop: string): void {
  const earlier = join(workshop, EARLIER);
  attempt(() => {
    // With both still here, the run stopped between its two renames. If the way back fails, all is kept.
    if (existsSync(earlier) && existsSync(join(workshop, 'draft'))) {
      const target = readFileSync(join(workshop, EARLIER_PATH), 'utf8');
      if (!existsSync(target)) renameSync(earlier, target);
    }
    removeQuietly(workshop);
  });
}
