// The joins' workloads under a small budget: how much memory they take, and how much they write to scratch files.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { generated } from '../inputs.ts';
import { type Contender, runOnce } from '../measure.ts';
import { checkSameBytes } from '../outputs.ts';
import { Unavailable } from '../places.ts';
import { SET_WORKLOADS, setjoin, type SetWorkload } from '../sets.ts';
import { peak, rowsOf, type Section, table, time, times } from '../table.ts';
import { simjoin, WORKLOADS } from './join.ts';

const MILLION_TERMS: SetWorkload = {
  name: 'two sets of a million terms',
  s: 0.5,
  input: () =>
    generated('million-terms', 2, (id) => `${id} ${Array.from({ length: 1e6 }, (_, i) => i + id * 1e5).join(' ')}`),
};

const CASES = [
  ...[...SET_WORKLOADS, MILLION_TERMS].map(({ name, input, s }) => ({
    name,
    input,
    join: (...flags: string[]) => setjoin(input(), s, flags),
  })),
  ...WORKLOADS.map((workload) => ({ ...workload, join: (...flags: string[]) => simjoin(workload, ...flags) })),
];

/** Linux adds the bytes that a process wrote to its parent's count, which the shell then prints. */
function countingWrites({ command, output }: Contender): Contender {
  if (!existsSync('/proc/self/io')) throw new Unavailable('Only Linux counts the bytes that a process writes');
  return { command: ['sh', '-c', '"$@" && cat /proc/$$/io', 'sh', ...command], output };
}

const megabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MB`;

export const scratchSection: Section = () => {
  const rows = rowsOf(CASES, ({ name, input, join: command }) => {
    const [tight, roomy] = [command('--memory', '256m'), command()];
    const result = runOnce(countingWrites(tight));
    runOnce(roomy);
    checkSameBytes(tight.output, roomy.output);
    const resultBytes = readdirSync(tight.output).reduce(
      (sum, part) => sum + statSync(join(tight.output, part)).size,
      0,
    );
    const scratch = Number(/^wchar: (\d+)/m.exec(result.stdout)![1]) - resultBytes;
    const both = statSync(input()).size + resultBytes;
    return [name, time(result), peak(result), megabytes(both), megabytes(scratch), times(scratch / both)];
  });
  return table(['With `--memory 256m`', 'Time', 'Peak', 'Input and result', 'Scratch', 'Ratio'], rows);
};
