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
