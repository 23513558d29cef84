import { join } from 'node:path';
import type { ExecutionContext } from 'ava';
import { kindling, linesOf, readOutput, tempFolder } from '../support/command.ts';

export async function tweetjoin(
  files: Record<string, string | Uint8Array>,
  [input, ...args]: string[],
  settings: string[] = [],
) {
  const cwd = tempFolder(files);
  const outcome = await kindling(['run', ...settings, 'tweetjoin', input, 'out', ...args], { cwd });
  return { ...outcome, text: outcome.status === 0 ? readOutput(join(cwd, 'out')) : `failed: ${outcome.stderr}\n` };
}

export function pairsIn(text: string): [string, number][] {
  return linesOf(text).map((line) => [line.split('\t')[0], Number(line.split('\t')[1])]);
}

/** The same pairs in the same order, with similarities that differ by no more than their rounding. */
export function assertPairs(t: ExecutionContext, text: string, expected: [string, number][], within = 6e-7) {
  const found = pairsIn(text);
  t.true(expected.length > 0);
  t.is(found.map(([ids]) => ids).join('\n'), expected.map(([ids]) => ids).join('\n'));
  t.deepEqual(
    found.filter(([, similarity], i) => !(Math.abs(similarity - expected[i][1]) <= within)),
    [],
  );
}
