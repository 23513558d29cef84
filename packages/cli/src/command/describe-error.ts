import { inspect } from 'node:util';
import { originalStack } from '@kindling/closure';
import { printable } from './printable.ts';

export function isForUser(error: unknown): error is Error {
  return error instanceof Error && 'forUser' in error && error.forUser === true;
}

/** Node's frames and the command's own say nothing about the job. */
export function withoutNoise(stack: string): string {
  return stack.replace(
    /\n +at .*(\bnode:|(local-code-cache|cli-main|cli-command|cli-shell)\.cjs:|\(<anonymous>\)).*/g,
    '',
  );
}

function withStack(error: unknown, depth: number): string {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : inspect(error);
  const text = withoutNoise(originalStack(error.stack ?? String(error)));
  const causes = error instanceof AggregateError ? error.errors : error.cause === undefined ? [] : [error.cause];
  const told = depth < 5 ? causes.map((cause) => withStack(cause, depth + 1)) : [];
  return [text, ...told].join('\nCaused by: ');
}

/** A user's mistake is told by its message; anything else by its stack, in the lines of the user's own source. */
export function describeError(error: unknown): string {
  return printable(isForUser(error) ? error.message : withStack(error, 0));
}
