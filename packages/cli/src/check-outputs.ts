import { checkOutput } from '@kindling/io';
import type { OutputSettings } from './arg.ts';
import type { Signature } from './signature.ts';

/** Such as hdfs://, which only the back end can look at. */
const HAS_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

/** Refuses now, and not after the work is done, an output that could not be saved. */
export function checkOutputs({ args, options }: Signature, values: Record<string, unknown>): void {
  const pathsOf = (wanted: 'input' | 'output'): string[] =>
    Object.entries({ ...args, ...options })
      .filter(([, { kind, settings }]) => kind === wanted && (settings as OutputSettings).check !== false)
      .flatMap(([key]) => (values[key] as string | string[] | undefined) ?? [])
      .filter((path) => !HAS_SCHEME.test(path));
  for (const output of pathsOf('output')) checkOutput(output, pathsOf('input'));
}
