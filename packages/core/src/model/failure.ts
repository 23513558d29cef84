// The worker's side of an error: where it happened, as plain data for the driver.
import { types } from 'node:util';
import { KindlingError } from '../errors.ts';
import { preview } from '../values/preview.ts';

export interface ErrorReport {
  name: string;
  message: string;
  stack: string;
  /** Its own simple fields, such as `code`. */
  fields: Record<string, unknown>;
  cause?: ErrorReport;
}

export interface FailureReport {
  /** The operator's id. Missing when the task failed before any ran. */
  operator?: number;
  partition: number;
  record?: string;
  error: ErrorReport;
  /** Its message is whole as it is, like that of a malformed line. */
  selfExplaining: boolean;
}

/** Carries an error out through the later steps of the task, which must not take the blame. */
export class StepFailure extends Error {
  readonly report: FailureReport;

  constructor(cause: unknown, operator: number | undefined, partition: number, record: [unknown] | []) {
    const error = reportError(cause);
    super(error.message, { cause });
    const selfExplaining = error.fields.forUser === true && !(cause instanceof KindlingError);
    this.report = { operator, partition, record: record.map((one) => preview(one))[0], error, selfExplaining };
  }
}

export function blame(
  cause: unknown,
  operator: number | undefined,
  partition: number,
  ...record: [unknown] | []
): StepFailure {
  return cause instanceof StepFailure ? cause : new StepFailure(cause, operator, partition, record);
}

const isSimple = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);

function reportError(error: unknown, depth = 0): ErrorReport {
  if (!(error instanceof Error || types.isNativeError(error))) {
    return { name: 'Error', message: typeof error === 'string' ? error : preview(error), stack: '', fields: {} };
  }
  return {
    name: String(error.name),
    message: String(error.message),
    stack: String(error.stack),
    fields: Object.fromEntries(Object.entries(error).filter(([, value]) => isSimple(value))),
    cause: error.cause !== undefined && depth < 10 ? reportError(error.cause, depth + 1) : undefined,
  };
}
