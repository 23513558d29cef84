// The public types use Buffer, and TypeScript does not load the types of Node unasked.
/// <reference types="node" preserve="true" />
import { type Slide, unknownOptions } from '@kindling/core';
import type { Arg } from './arg.ts';
import { preparePaths } from './prepare-paths.ts';
import type { Context } from './context.ts';
import { parseCommandLine } from './parse.ts';
import { flawIn, type Args, type Signature, type Values } from './signature.ts';
import { errorForUser, UsageError } from './usage-error.ts';

export type { Args, Signature, Values } from './signature.ts';
export { UsageError };

/** What the file of a job exports as its default. */
export interface Job<A extends Args = Args, O extends Args = Args, Result = unknown> extends Signature<A, O> {
  /** The driver's code. It runs once, with a context that is ready and values that have been checked. */
  run(sc: Context, values: Values<A, O>): Result | Promise<Result>;
  /**
   * Slides with which the report opens, and which `explain` tells. It is called after `run`, with what `run` returned,
   * and only while a view is watching. Its own actions are not shown. With no slides, the views show the steps.
   */
  lecture?(sc: Context, values: Values<A, O>, result: Result): Slide[] | Promise<Slide[]>;
}

/**
 * Defines a job for `kindling run`. Its `args` and `options` give it its checks, its `--help` and the types of its values.
 *
 * @example
 * ```ts
 * const squares = job({
 *   about: 'Add up the squares below n.',
 *   args: { n: arg.integer({ min: 0 }) },
 *   run: (sc, { n }) => sc.range(0, n).map((x) => x * x).sum(),
 * });
 * ```
 */
export function job<A extends Args = Record<never, never>, O extends Args = Record<never, never>, Result = unknown>(
  definition: Job<A, O, Result>,
): Job<A, O, Result> {
  const flaw = flawIn(definition);
  if (flaw) throw errorForUser(`The job's definition is wrong: ${flaw}.`);
  for (const message of unknownSettings(definition)) console.warn(message);
  return definition;
}

const JOB_FIELDS: Record<keyof Job, true> = { about: true, args: true, options: true, run: true, lecture: true };
const ARG_SETTINGS: Record<keyof Arg['settings'], true> = {
  about: true,
  default: true,
  optional: true,
  many: true,
  short: true,
  name: true,
  min: true,
  max: true,
  check: true,
};

function unknownSettings(definition: Signature): string[] {
  const declared = Object.entries({ ...definition.args, ...definition.options });
  return [
    ...unknownOptions('job', definition, { names: JOB_FIELDS }),
    ...declared.flatMap(([key, { settings }]) =>
      unknownOptions(`The argument ${key}`, settings, { names: ARG_SETTINGS }),
    ),
  ];
}

/**
 * Runs a job on a context that exists already, as in a test. `argv` is what follows JOB on the command line.
 * The promise gives what the job's `run` returns.
 *
 * @example
 * ```ts
 * const upTo = job({ args: { n: arg.integer() }, run: (sc, { n }) => sc.range(0, n).collect() });
 * await runJob(upTo, sc, ['3']); // [0, 1, 2]
 * ```
 */
export async function runJob<A extends Args, O extends Args, Result>(
  definition: Job<A, O, Result>,
  sc: Context,
  argv: readonly string[],
): Promise<Result> {
  const values = parseCommandLine(definition, argv);
  if (values === 'help') throw new UsageError('Only the kindling command answers --help.');
  const releaseInputs = await preparePaths(sc, definition, values);
  try {
    return await definition.run(sc, values);
  } finally {
    releaseInputs();
  }
}
