import { types } from 'node:util';

/** An input that is missing, unreadable or malformed. */
export class InputError extends Error {
  override name = 'InputError';
  readonly forUser = true;
  /** Set when one line is at fault. */
  declare file?: string;
  declare lineNumber?: number;
}

/** An output or scratch folder that cannot, or must not, be written. */
export class OutputError extends Error {
  override name = 'OutputError';
  readonly forUser = true;
}

/**
 * Thrown by a line parser, with what was expected. The reader adds the file, the line number and the line.
 *
 * @example
 * ```ts
 * const parseAge = (line: string): number => {
 *   if (!/^\d+$/.test(line)) throw new BadLine('expected a whole number');
 *   return Number(line);
 * };
 * ```
 */
export class BadLine extends Error {
  override name = 'BadLine';
  readonly forUser = true;
}

/** The error for one malformed line. */
export function lineError(file: string, lineNumber: number, line: string, cause: string, unit = 'line'): InputError {
  const message = `${file}, ${unit} ${lineNumber}: ${cause}\n  ${excerpt(line)}`;
  return Object.assign(new InputError(message), { file, lineNumber });
}

const EXCERPT_LENGTH = 200;

/** A line as a message shows it: short, and with no control character that a terminal would obey. */
export function excerpt(line: string): string {
  const short = line.length > EXCERPT_LENGTH ? `${line.slice(0, EXCERPT_LENGTH).toWellFormed()}…` : line;
  return short.replace(/(?!\t)\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EISDIR: 'it is a folder, not a file',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EMFILE: 'too many files are open',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a system call failed, in plain words. Any other error is thrown on as it is. */
function systemCause(error: unknown): string {
  if (!(types.isNativeError(error) && 'syscall' in error)) throw error;
  return SYSTEM_CAUSES[errorCode(error) ?? ''] ?? error.message;
}

/** Runs `action`, and blames a failed system call on the input `name`. */
export function reading<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw readFailure(name, error);
  }
}

export function readFailure(name: string, error: unknown): InputError {
  return new InputError(`Cannot read ${name}: ${systemCause(error)}.`);
}

/** Runs `action`, and blames a failed system call on the place that it writes. */
export function writing<T>(place: string, action: () => T, remedy = 'choose another place'): T {
  try {
    return action();
  } catch (error) {
    const cause = systemCause(error);
    const full = ['ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? '');
    throw new OutputError(`Cannot write ${place}: ${cause}. ${full ? 'Free some space' : 'Mend that'}, or ${remedy}.`);
  }
}
