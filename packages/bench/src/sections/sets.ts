// The set join against the same join in C++.
import { type Measurement, race } from '../measure.ts';
import { checkSameBytes, countLines } from '../outputs.ts';
import { allPairs, SET_WORKLOADS, setjoin } from '../sets.ts';
import { count, ratio, rowsOf, type Section, table, time, times } from '../table.ts';

/** Rows of two times each, and below them the mean of their ratios and the worst. */
export class RatioTable {
  private readonly ratios = new Map<string, number>();

  row(name: string, s: number, pairs: number, ours: Measurement, theirs: Measurement): string[] {
    this.ratios.set(name, ours.seconds / theirs.seconds);
    return [name, `${+s.toFixed(3)}`, count(pairs), time(ours), time(theirs), ratio(ours, theirs)];
  }

  markdown(title: string, rows: string[][]): string {
    if (rows.length === 0) return 'Not measured.';
    const mean = [...this.ratios.values()].reduce((product, one) => product * one) ** (1 / this.ratios.size);
    const [[name, worst]] = [...this.ratios].sort(([, a], [, b]) => b - a);
    const summary = `Geometric mean: **${times(mean)}** the time of C++. The worst is **${times(worst)}** (${name}).`;
    return `${table([title, 's', 'Pairs', 'Kindling', 'C++', 'Kindling ÷ C++'], rows)}\n\n${summary}`;
  }
}

export const setsSection: Section = (rounds) => {
  const ratios = new RatioTable();
  const rows = rowsOf(SET_WORKLOADS, ({ name, input, s }) => {
    const [ours, theirs] = [setjoin(input(), s), allPairs(input(), s)];
    const [a, b] = race([ours, theirs], rounds);
    checkSameBytes(ours.output, theirs.output);
    return ratios.row(name, s, countLines(ours.output), a, b);
  });
  return ratios.markdown('Workload', rows);
};
