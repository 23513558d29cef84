// Large runs under a small budget. Each is checked against the same run with room to spare, or against C++.
import { hotspot, listings, records, towns } from '../inputs.ts';
import { kindling, type Measurement, race, runOnce } from '../measure.ts';
import { checkAgreement, checkSameBytes, countLines } from '../outputs.ts';
import { native } from '../peers.ts';
import { benchJob } from '../places.ts';
import { count, peak, ratio, rowsOf, type Section, table, time } from '../table.ts';
import { simjoin, type Workload } from './join.ts';

const BUDGET = ['--memory', '256m'];

const JOINS: Workload[] = [
  { name: 'simjoin, 1 million records', input: towns, d: 0.05, s: 0.6 },
  { name: 'simjoin, 10 million records', input: () => records(10_000_000), d: 0.05, s: 0.6 },
  { name: 'simjoin, 40% in one town', input: hotspot, d: 0.1, s: 0.4 },
  { name: 'simjoin, a large result', input: listings, d: 0.015, s: 0.3 },
];

export const memorySection: Section = (rounds) => {
  const measured: Measurement[] = [];
  const joins = rowsOf(JOINS, (workload) => {
    const [ours, theirs] = [simjoin(workload, ...BUDGET), native(workload.input(), workload.d, workload.s)];
    const [result] = race([ours], Math.min(rounds, 3));
    runOnce(theirs);
    checkSameBytes(ours.output, theirs.output);
    measured.push(result);
    return [workload.name, count(countLines(ours.output)), time(result), peak(result)];
  });
  const operators = rowsOf(['sortByKey', 'groupByKey', 'reduceByKey', 'join'], (operator) => {
    const [tight, roomy] = [BUDGET, ['--memory', '8g']].map((flags) =>
      runOnce(kindling([...flags, benchJob('many-pairs.ts'), operator])),
    );
    checkAgreement(`${operator} under two budgets`, tight.stdout === roomy.stdout);
    return [`${operator}, 20 million pairs`, count(parseInt(tight.stdout)), time(tight), peak(tight)];
  });
  const growth =
    measured.length > 1 ? `\n\nTen times the records take **${ratio(measured[1], measured[0])}** the time.` : '';
  return table(['With `--memory 256m`', 'Records out', 'Time', 'Peak'], [...joins, ...operators]) + growth;
};
