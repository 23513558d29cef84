import { kindling, type Measurement, runOnce } from '../measure.ts';
import { benchJob, workPath } from '../places.ts';
import { rowsOf, type Section, table } from '../table.ts';
import { WORKLOADS } from './join.ts';

const PHASES = ['token ordering', 'RID pairs', 'record join'];

/** The best of some runs of a job that writes to `out` in the work folder, with the seconds of each of its phases. */
export function timePhases(
  job: string,
  args: (string | number)[],
  rounds: number,
): { whole: Measurement; phases: Record<string, number> } {
  const timed = kindling([benchJob('phase-times.ts'), job, '--', ...args], workPath('out'));
  const [whole] = Array.from({ length: rounds }, () => runOnce(timed)).sort((a, b) => a.seconds - b.seconds);
  return { whole, phases: JSON.parse(whole.stdout) };
}

export const phasesSection: Section = (rounds) => {
  const rows = rowsOf(WORKLOADS, ({ name, input, d, s }) => {
    const { whole, phases } = timePhases('simjoin', [input(), workPath('out'), d, s], rounds);
    const parts = PHASES.map((phase) => phases[phase]);
    const rest = parts.reduce((left, seconds) => left - seconds, whole.seconds);
    return [name, ...[...parts, rest].map((seconds) => `${Math.round(seconds * 1000)} ms`)];
  });
  return table(['Workload', ...PHASES, "Node's start and the end"], rows);
};
