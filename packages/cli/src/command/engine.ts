import { statSync } from 'node:fs';
import { Context } from '@kindling/cli';
import { LocalBackend } from '@kindling/local';
import { UsageError } from '../usage-error.ts';
import type { EngineValues } from './commands.ts';
import { printable } from './printable.ts';

const TINY_FILE_BYTES = 32 * 1024;

/** Whether one of a job's arguments is a file that is worth more than one thread. */
export function namesLargeFile(argv: string[]): boolean {
  return argv.some((word) => {
    try {
      return (statSync(word, { throwIfNoEntry: false })?.size ?? 0) > TINY_FILE_BYTES;
    } catch {
      return false; // Not a path at all.
    }
  });
}

export function startAllThreads({ driver: { backend } }: Context): void {
  if (backend instanceof LocalBackend) backend.startAllThreads();
}

/** Makes the context that the flags ask for, and shows its notices. Its first worker starts at once. */
export function startEngine({ master, partitions, memory, retries, conf }: EngineValues): Context {
  let sc: Context;
  try {
    sc = new Context({ master, partitions, memory, retries, conf: Object.fromEntries(conf) });
  } catch (error) {
    throw error instanceof Error && 'forUser' in error ? new UsageError(error.message) : error;
  }
  sc.on((event) => {
    if (event.type === 'notice') console.error(printable(event.message));
  });
  return sc;
}
