import { Context } from '@kindling/api';
import { UsageError } from '@kindling/api/command-line';
import type { EngineValues } from './commands.ts';
import { printable } from './printable.ts';

/** Makes the context that the flags ask for, and shows its notices. */
export function startEngine({ master, partitions, memory, retries, profile, conf }: EngineValues): Context {
  let sc: Context;
  try {
    sc = new Context({ master, partitions, memory, retries, profile, conf: Object.fromEntries(conf) });
  } catch (error) {
    throw error instanceof Error && 'forUser' in error ? new UsageError(error.message) : error;
  }
  sc.on((event) => {
    if (event.type === 'notice') console.error(printable(event.message));
  });
  return sc;
}
