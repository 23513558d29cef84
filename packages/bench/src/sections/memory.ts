// Large runs under a small budget. Each is checked against C++, an earlier build, or a run with room to spare.
import { join } from 'node:path';
import { hotspot, listings, records, towns } from '../inputs.ts';
import { type Contender, kindling, type Measurement, race, runOnce } from '../measure.ts';
import { checkAgreement, checkSameBytes, countLines } from '../outputs.ts';
import { native } from '../peers.ts';
import { benchJob, Unavailable } from '../places.ts';
import { count, ifAvailable, peak, ratio, rowsOf, type Section, table, time } from '../table.ts';
import { simjoin, type Workload } from './join.ts';

const BUDGET = ['--memory', '256m'];

const JOINS: Workload[] = [
  { name: 'simjoin, 1 million records', input: towns, d: 0.05, s: 0.6 },
  { name: 'simjoin, 10 million records', input: () => records(10_000_000), d: 0.05, s: 0.6 },
  { name: 'simjoin, 40% in one town', input: hotspot, d: 0.1, s: 0.4 },
  { name: 'simjoin, a large result', input: listings, d: 0.015, s: 0.3 },
];

/** The same command on the built checkout that KINDLING_BENCH_EARLIER names, such as the last release. */
function onEarlierBuild({ command: [node, , ...args] }: Contender): Contender {
  const checkout = process.env.KINDLING_BENCH_EARLIER;
  if (!checkout) throw new Unavailable('KINDLING_BENCH_EARLIER names no earlier build to compare with');
  return { command: [node, join(checkout, 'dist/cli-main.cjs'), ...args] };
}

export const memorySection: Section = (rounds) => {
  const measured: Measurement[] = [];
  const joins = rowsOf(JOINS, (workload) => {
    const [ours, theirs] = [simjoin(workload, ...BUDGET), native(workload.input(), workload.d, workload.s)];
    const [result] = race([ours], Math.min(rounds, 3));
    runOnce(theirs);
    checkSameBytes(ours.output, theirs.output);
    measured.push(result);
    return [workload.name, count(countLines(ours.output)), time(result), peak(result), ''];
  });
  const operators = rowsOf(['sortByKey', 'groupByKey', 'reduceByKey', 'join'], (operator) => {
    const run = (flags: string[]): Contender => kindling([...flags, benchJob('many-pairs.ts'), operator]);
    const tight = runOnce(run(BUDGET));
    const earlier = ifAvailable(() => runOnce(onEarlierBuild(run(BUDGET))));
    checkAgreement(operator, tight.stdout === (earlier ?? runOnce(run(['--memory', '8g']))).stdout);
    const against = earlier ? ratio(tight, earlier) : '';
    return [`${operator}, 20 million pairs`, count(parseInt(tight.stdout)), time(tight), peak(tight), against];
  });
  const growth =
    measured.length > 1 ? `\n\nTen times the records take **${ratio(measured[1], measured[0])}** the time.` : '';
  return (
    table(['With `--memory 256m`', 'Records out', 'Time', 'Peak', '÷ the earlier build'], [...joins, ...operators]) +
    growth
  );
};
