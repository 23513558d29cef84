/**
 * A mistake on the command line. The command prints the message with no stack, and exits with status 2.
 *
 * @example
 * ```ts
 * const error = new UsageError('--from must be before --to');
 * error.forUser; // true
 * ```
 */
export class UsageError extends Error {
  override name = 'UsageError';
  readonly forUser = true;
}

/** Goes by name, because each bundle and each thread has a class of its own. */
export function isUsageError(error: unknown): error is UsageError {
  return error instanceof Error && error.name === 'UsageError';
}

/** A failure that is no fault of the code, so that a stack would not help. */
export function errorForUser(message: string): Error {
  return Object.assign(new Error(message), { forUser: true });
}
