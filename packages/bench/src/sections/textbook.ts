// The join that is written to be read, against the same join in PySpark.
import { towns } from '../inputs.ts';
import { kindling, race } from '../measure.ts';
import { checkSameBytes } from '../outputs.ts';
import { pyspark } from '../peers.ts';
import { workPath } from '../places.ts';
import { peak, ratio, type Section, table, time } from '../table.ts';

const BUDGETS = [[], ['--memory', '512m']];

export const textbookSection: Section = (rounds) => {
  const argsFor = (output: string): (string | number)[] => [towns(), output, 0.05, 0.6];
  const theirs = pyspark('pyspark-join.py', argsFor);
  const ours = BUDGETS.map((flags, index) => {
    const output = workPath(`out-textbook-${index}`);
    return kindling([...flags, 'simjoin-textbook', ...argsFor(output)], output);
  });
  const [base, ...results] = race([theirs, ...ours], Math.min(rounds, 2));
  for (const { output } of ours) checkSameBytes(output!, theirs.output);
  const names = ['PySpark', ...BUDGETS.map((flags) => ['simjoin-textbook', ...flags].join(' '))];
  const rows = [base, ...results].map((result, index) => [
    names[index],
    time(result),
    ratio(result, base),
    peak(result),
  ]);
  return table(['On towns', 'Time', '÷ PySpark', 'Peak'], rows);
};
