import { kindling, runOnce } from '../measure.ts';
import { benchJob, workPath } from '../places.ts';
import { rowsOf, type Section, table } from '../table.ts';
import { WORKLOADS } from './join.ts';

const PHASES = ['token ordering', 'RID pairs', 'record join'];

export const phasesSection: Section = (rounds) => {
  const rows = rowsOf(WORKLOADS, ({ name, input, d, s }) => {
    const output = workPath('out');
    const timed = kindling([benchJob('phase-times.ts'), input(), output, d, s], output);
    const [best] = Array.from({ length: rounds }, () => runOnce(timed)).sort((a, b) => a.seconds - b.seconds);
    const phases: number[] = PHASES.map((phase) => JSON.parse(best.stdout)[phase]);
    const rest = phases.reduce((left, seconds) => left - seconds, best.seconds);
    return [name, ...[...phases, rest].map((seconds) => `${Math.round(seconds * 1000)} ms`)];
  });
  return table(['Workload', ...PHASES, 'Node, and the end'], rows);
};
