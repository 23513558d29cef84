import { totalmem } from 'node:os';
import { checkCount, KindlingError } from '../errors.ts';

export interface ContextOptions {
  /**
   * Where tasks run: `local[N]` threads (default `local[2]`; `local[*]` is one for each core), `inline` for the calling
   * thread, or a Spark master.
   */
  master?: string;
  /** Partitions where an operator is not told a number. The default is one for each thread; large files get more. */
  partitions?: number;
  /**
   * The budget for the whole process, as bytes or as `256m` or `4g`. The default is a quarter of the machine's.
   * On a cluster it is the budget of each task's process, and the default is 2g.
   */
  memory?: string | number;
  /** How often a task is run again after an exception in your code. The default is 0. */
  retries?: number;
  /** A folder in which to write a `.cpuprofile` file of each task. */
  profile?: string;
  /** Spark's own settings. */
  conf?: Record<string, string>;
}

/** The options, checked and with their defaults. */
export interface Settings {
  master: string;
  partitions?: number;
  memory: number;
  retries: number;
  profile?: string;
  conf: Record<string, string>;
}

const MEBIBYTE = 2 ** 20;

function parseMemory(memory: string | number): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?b?$/.exec(String(memory).trim().toLowerCase()) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** ['', 'k', 'm', 'g', 't'].indexOf(unit));
  if (bytes >= MEBIBYTE) return bytes;
  throw new KindlingError(`memory must be a size of at least 1m, such as 256m or 4g, but is '${memory}'.`);
}

function defaultMemory(): number {
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(128 * MEBIBYTE, Math.floor(machine / 4));
}

export function settingsFrom({ master, partitions, memory, retries, profile, conf }: ContextOptions): Settings {
  return {
    master: master ?? 'local[2]',
    partitions: partitions === undefined ? undefined : checkCount('partitions', partitions),
    memory: memory === undefined ? defaultMemory() : parseMemory(memory),
    retries: checkCount('retries', retries ?? 0, 0),
    profile,
    conf: conf ?? {},
  };
}

/** How the budget is divided. The rest is room for garbage, for Node itself, and for the user's own functions. */
export const MEMORY_SHARES = {
  /** Shuffle output and caches. */
  stores: 1 / 4,
  /** The tables and buffers of all running tasks. */
  tasks: 1 / 4,
  /** One action's result, on the driver. */
  result: 1 / 2,
};
