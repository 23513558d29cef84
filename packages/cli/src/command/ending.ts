import type { Context } from '@kindling/api';
import { errorForUser } from '@kindling/api/command-line';
import { onInterruption } from './signals.ts';

/** How a run ends. The first of these to happen counts. */
type Ending = { how: 'done' } | { how: 'failed'; error: unknown } | { how: 'interrupted'; error: Error };

/** Resolves when the job has ended, in whatever way. One that `writesFiles` outlives the reader of its output. */
export function ending(sc: Context, work: Promise<void>, writesFiles: () => boolean): Promise<Ending> {
  return new Promise((end) => {
    const fail = (error: unknown): void => end({ how: 'failed', error });
    let returned = false;
    work.then(() => (returned = true), fail);

    // As in any Node script, what the job started and did not await runs to its end.
    process.on('beforeExit', () => {
      if (returned) end({ how: 'done' });
      else fail(errorForUser('The job is waiting for a promise that nothing is left to settle.'));
    });
    process.on('uncaughtException', fail).on('unhandledRejection', fail);
    process.stderr.on('error', () => {});
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') fail(errorForUser(`Cannot write to standard output: ${error.message}`));
      else if (!writesFiles()) end({ how: 'done' }); // The reader, such as `head`, has all that it wants.
    });
    onInterruption(sc, () => end({ how: 'interrupted', error: errorForUser('Interrupted.') }));
  });
}
