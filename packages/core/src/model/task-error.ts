// The driver's side of an error in a task: a message in the user's own terms.
import { isAbsolute, relative } from 'node:path';
import { originalStack, userFrame } from '@kindling/closure';
import { KindlingError } from '../errors.ts';
import type { OperatorInfo, SourceLine } from './events.ts';
import type { ErrorReport, FailureReport } from './failure.ts';

/** An action's error when one of its tasks has failed. `cause` is what was thrown there. */
export class TaskError extends KindlingError {
  override name = 'TaskError';
  /** The method that the failing function was given to, such as `map`. */
  readonly operator?: string;
  /** The line that threw or, failing that, the operator's. */
  readonly site?: SourceLine;
  readonly partition: number;
  /** The record that it failed on, as text. */
  readonly record?: string;

  /** @internal */
  constructor({ partition, record, error }: FailureReport, operator?: OperatorInfo) {
    const cause = rebuild(error);
    const thrownAt = error.fields.forUser ? undefined : userFrame(cause.stack ?? '');
    const lines = [
      `${operator ? describeOperator(operator) : 'A task'} failed in partition ${partition}.`,
      error.fields.forUser ? cause.message : `${cause.name}: ${cause.message}`,
      thrownAt && `at ${formatSite(thrownAt)}`,
      error.cause && `caused by ${error.cause.name}: ${error.cause.message}`,
      record !== undefined && `record: ${record}`,
    ];
    super(lines.filter(Boolean).join('\n  '), { cause });
    this.operator = operator?.name;
    this.site = thrownAt ?? operator?.site;
    this.partition = partition;
    this.record = record;
  }
}

export function errorFrom(report: FailureReport, operator?: OperatorInfo): Error {
  return report.selfExplaining ? rebuild(report.error) : new TaskError(report, operator);
}

export function formatSite({ file, line }: SourceLine): string {
  const nearby = isAbsolute(file) ? relative('.', file) : file;
  return `${nearby.startsWith('..') ? file : nearby}:${line}`;
}

export function describeOperator({ name, site }: Pick<OperatorInfo, 'name' | 'site'>): string {
  return site ? `${name} at ${formatSite(site)}` : name;
}

const BUILT_IN = [TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError];

function rebuild({ name, message, stack, fields, cause }: ErrorReport): Error {
  const Kind = BUILT_IN.find((kind) => kind.name === name) ?? Error;
  const error = Object.assign(new Kind(message, cause && { cause: rebuild(cause) }), fields);
  if (error.name !== name) error.name = name;
  error.stack = originalStack(stack);
  return error;
}
