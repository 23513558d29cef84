// A job that spills, in a folder with an earlier result.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readOutput, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';

export const RUN = ['run', '--memory', '8m', '--partitions', '4', 'job.ts'];
export const SPILLED = 'sc.range(0, 200_000).map((n) => [-n, n]).sortByKey().values()';

export function setUp(body: string) {
  const cwd = tempFolder({ 'job.ts': jobWith(body), 'out/part-00000': 'earlier\n', 'out/_SUCCESS': '' });
  const TMPDIR = tempFolder();
  return {
    settings: { cwd, env: { TMPDIR } },
    output: () => readOutput(join(cwd, 'out')),
    litter: () => [...readdirSync(TMPDIR), ...readdirSync(cwd).filter((name) => !['job.ts', 'out'].includes(name))],
  };
}
