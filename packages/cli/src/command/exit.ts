import { isUsageError } from '@kindling/api/command-line';
import { describeError } from './describe-error.ts';

export const INTERRUPTED = 130;

/** Prints the error, and gives the exit status for it. */
export function reportFailure(error: unknown): number {
  console.error(describeError(error));
  return isUsageError(error) ? 2 : 1;
}

function flushed(stream: NodeJS.WriteStream): Promise<unknown> | undefined {
  // `kindling --help | true` closes the pipe before anything is read.
  stream.on('error', () => {});
  return stream.writableLength > 0 ? new Promise((resolve) => stream.write('', resolve)) : undefined;
}

/** `process.exit` alone would drop what a slow pipe has not yet taken. */
export async function exitWith(status: number): Promise<never> {
  if (status !== INTERRUPTED) await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  process.exit(status);
}
