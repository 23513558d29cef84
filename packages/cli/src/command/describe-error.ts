import { inspect } from 'node:util';
import { printable } from './printable.ts';

export function isForUser(error: unknown): error is Error {
  return error instanceof Error && 'forUser' in error && error.forUser === true;
}

/** Node's frames and the command's own say nothing about the job. */
function isNoise(line: string): boolean {
  return /^\s+at .*(\bnode:|cli-main\.cjs:|cli-shell\.cjs:)/.test(line);
}

async function withStack(error: unknown, depth: number): Promise<string> {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : inspect(error);
  const { originalStack } = await import('@kindling/closure');
  const lines = originalStack(error.stack ?? String(error)).split('\n');
  const text = lines.filter((line) => !isNoise(line)).join('\n');
  const causes = error instanceof AggregateError ? error.errors : error.cause === undefined ? [] : [error.cause];
  const told = depth < 5 ? await Promise.all(causes.map((cause) => withStack(cause, depth + 1))) : [];
  return [text, ...told].join('\nCaused by: ');
}

/** A user's mistake is told by its message; anything else by its stack, in the lines of the user's own source. */
export async function describeError(error: unknown): Promise<string> {
  return printable(isForUser(error) ? error.message : await withStack(error, 0));
}
