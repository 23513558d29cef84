// The similarity join against the same join in C++, DuckDB and PySpark.
import { join } from 'node:path';
import { drawChart } from '../chart.ts';
import { hotspot, listings, records, towns } from '../inputs.ts';
import { type Contender, kindling, race } from '../measure.ts';
import { checkAgreement, checkSameBytes, countLines, linesOf } from '../outputs.ts';
import { duckdb, native, pyspark } from '../peers.ts';
import { root, workPath } from '../places.ts';
import { count, ifAvailable, peak, ratio, rowsOf, type Section, table, time, times } from '../table.ts';

export interface Workload {
  name: string;
  input: () => string;
  d: number;
  s: number;
}

export const WORKLOADS: Workload[] = [
  { name: 'towns', input: towns, d: 0.05, s: 0.6 },
  { name: 'loose', input: towns, d: 0.1, s: 0.3 },
  { name: 'wide', input: towns, d: 1000, s: 0.6 },
  { name: 'hotspot', input: hotspot, d: 0.1, s: 0.4 },
  { name: 'listings', input: listings, d: 0.003, s: 0.4 },
];

const OTHER_SHAPES: Workload[] = [
  { name: 'another seed', input: () => records(1_000_000, '--seed', '7'), d: 0.2, s: 0.5 },
  { name: '60 terms in a record', input: () => records(200_000, '--terms', '60'), d: 0.1, s: 0.5 },
  { name: '60 terms, no help from the grid', input: () => records(200_000, '--terms', '60'), d: 1000, s: 0.8 },
  { name: 'all in one town', input: () => records(1_000_000, '--hotspot', '1'), d: 0.02, s: 0.7 },
  { name: 'equal sets only', input: towns, d: 5, s: 1 },
  { name: 'a low threshold', input: towns, d: 0.01, s: 0.1 },
];

export function simjoin({ input, d, s }: Workload, ...flags: string[]): Contender & { output: string } {
  const output = workPath(['out', ...flags].join('').replace(/\W/g, ''));
  return { ...kindling([...flags, 'simjoin', input(), output, d, s]), output };
}

function againstNative(workloads: Workload[], rounds: number, chart: boolean): string {
  const bars: { name: string; ours: number; theirs: number }[] = [];
  const rows = rowsOf(workloads, (workload) => {
    const { name, input, d, s } = workload;
    const [ours, theirs] = [simjoin(workload), native(input(), d, s)];
    const [a, b] = race([ours, theirs], rounds);
    checkSameBytes(ours.output, theirs.output);
    bars.push({ name, ours: a.seconds, theirs: b.seconds });
    return [name, `${d}`, `${s}`, count(countLines(ours.output)), time(a), time(b), ratio(a, b), peak(a), peak(b)];
  });
  if (chart) drawChart(bars);
  const mean = bars.reduce((product, { ours, theirs }) => product * (ours / theirs), 1) ** (1 / bars.length);
  const header = ['Workload', 'd', 's', 'Pairs', 'Kindling', 'C++', 'Kindling ÷ C++', 'Peak, Kindling', 'Peak, C++'];
  return `${table(header, rows)}\n\nGeometric mean: **${bars.length > 0 ? times(mean) : 'not measured'}** the time of C++.`;
}

export const joinSection: Section = (rounds) => againstNative(WORKLOADS, rounds, true);
export const shapesSection: Section = (rounds) => againstNative(OTHER_SHAPES, rounds, false);

export const peersSection: Section = (rounds) => {
  const [workload] = WORKLOADS;
  const { input, d, s } = workload;
  const ours = simjoin(workload);
  const rivals = Object.entries({
    'simjoin on one thread': simjoin(workload, '--master', 'local[1]'),
    'simjoin with --report': simjoin(workload, '--report', workPath('report.html')),
    DuckDB: ifAvailable(() => duckdb(input(), d, s)),
    PySpark: ifAvailable(() => pyspark('pyspark-join.py', (output) => [input(), output, d, s])),
  }).flatMap(([name, rival]) => (rival ? [{ name, ...rival }] : []));
  const [base, ...results] = race([ours, ...rivals], rounds);
  const pairsOf = (output: string): string =>
    linesOf(output)
      .map((line) => line.split(':')[0])
      .join();
  for (const { name, output } of rivals) {
    // DuckDB rounds and spells numbers in its own way.
    if (name === 'DuckDB') checkAgreement("DuckDB's pairs", pairsOf(output) === pairsOf(ours.output));
    else checkSameBytes(ours.output, output);
  }
  const rows = [base, ...results].map((result, i) => [
    rivals[i - 1]?.name ?? 'simjoin',
    time(result),
    ratio(result, base),
    peak(result),
  ]);
  return table(['On towns', 'Time', '÷ simjoin', 'Peak'], rows);
};

export const startSection: Section = (rounds) => {
  const ours = simjoin({ name: 'sample', input: () => join(root, 'jobs/samples/places.txt'), d: 2, s: 0.5 });
  const theirs = native(join(root, 'jobs/samples/places.txt'), 2, 0.5);
  const [a, b] = race([ours, { command: [process.execPath, '-e', '0'] }], 6 * rounds, false);
  race([theirs], 1);
  checkSameBytes(ours.output, theirs.output);
  return table(
    ['Six records', 'simjoin', '`node -e 0`', 'Ratio'],
    [['job already compiled', time(a), time(b), ratio(a, b)]],
  );
};
