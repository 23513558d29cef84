import { links, towns } from '../inputs.ts';
import { kindling, race, runOnce } from '../measure.ts';
import { checkSameBytes, checkSameLines } from '../outputs.ts';
import { pyspark } from '../peers.ts';
import { benchJob, workPath } from '../places.ts';
import { peak, ratio, rowsOf, type Section, table, time, times } from '../table.ts';

export const EVERYDAY_JOBS = ['wordcount', 'index', 'sort', 'join', 'pagerank'];

/** Sums in another order may differ in the last of the six decimals. */
export function sameRank(a: string, b: string): boolean {
  const [[page, rank], [otherPage, otherRank]] = [a.split('\t'), b.split('\t')];
  return page === otherPage && Math.abs(Number(rank) - Number(otherRank)) < 1.5e-6;
}

export const everydaySection: Section = (rounds) => {
  const rows = rowsOf(EVERYDAY_JOBS, (name) => {
    const output = workPath('out');
    const ours = kindling([benchJob('everyday.ts'), name, towns(), links(), output], output);
    const theirs = pyspark('pyspark-jobs.py', (target) => [name, towns(), links(), target]);
    const [a, b] = race([ours, theirs], rounds);
    if (name === 'sort') checkSameBytes(output, theirs.output);
    else checkSameLines(output, theirs.output, name === 'pagerank' ? sameRank : undefined);
    return [name, time(a), time(b), ratio(b, a), peak(a)];
  });
  return table(['Job', 'Kindling', 'PySpark', 'Kindling is faster by', 'Peak, Kindling'], rows);
};

export const closureSection: Section = (rounds) => {
  const { inPlace, shipped } = JSON.parse(runOnce(kindling([benchJob('hot-loop.ts'), rounds])).stdout);
  const row = [
    'captured constants and a helper',
    time({ seconds: inPlace }),
    time({ seconds: shipped }),
    times(shipped / inPlace),
  ];
  return table(['A hot loop', 'In place', 'Shipped to a worker', 'Ratio'], [row]);
};
