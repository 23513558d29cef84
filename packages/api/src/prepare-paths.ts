import { checkOutput, localPath, protectInputs, splitPaths, spoolPipes } from '@kindling/core';
import type { OutputSettings } from './arg.ts';
import type { Context } from './context.ts';
import type { Signature } from './signature.ts';

/** Such as hdfs://, which only the back end can look at. */
const HAS_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

/**
 * Refuses now, and not after the work is done, an output that could not be saved. Then waits for piped inputs.
 * No output may replace the job's inputs until the returned function is called.
 */
export async function preparePaths(
  sc: Context,
  { args, options }: Signature,
  values: Record<string, unknown>,
): Promise<() => void> {
  const pathsOf = (wanted: 'input' | 'output'): string[] =>
    Object.entries({ ...args, ...options })
      .filter(([, { kind, settings }]) => kind === wanted && (settings as OutputSettings).check !== false)
      .flatMap(([key]) => (values[key] as string | string[] | undefined) ?? [])
      .flatMap((path) => (wanted === 'input' ? splitPaths(path) : path))
      .map(localPath)
      .filter((path) => !HAS_SCHEME.test(path));
  for (const output of pathsOf('output')) checkOutput(output, pathsOf('input'));
  // Left to the first action, this would block the thread, and Ctrl-C with it.
  await spoolPipes(pathsOf('input'), sc.driver.scratch);
  return protectInputs(pathsOf('input'));
}
