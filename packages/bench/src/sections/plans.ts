// Plans that a loop builds, at two sizes, to see that time grows with the plan and not with its square.
import { kindling, race } from '../measure.ts';
import { benchJob } from '../places.ts';
import { peak, ratio, rowsOf, type Section, table, time } from '../table.ts';

const CASES = [
  { name: 'A chain of `map`s', plan: 'maps', records: () => 6 },
  { name: 'A chain of `union`s', plan: 'chain', records: (size: number) => size },
  { name: '`sc.union` of one-record RDDs', plan: 'union', records: (size: number) => size },
  { name: 'Partitions in a shuffle of six records', plan: 'partitions', records: () => 6 },
];
const SIZES = [2500, 10_000];

export const plansSection: Section = (rounds) => {
  const rows = rowsOf(CASES, ({ name, plan, records }) => {
    const contenders = SIZES.map((size) => kindling([benchJob('large-plans.ts'), plan, size]));
    const [small, large] = race(contenders, Math.min(rounds, 2));
    if (Number(large.stdout) !== records(SIZES[1])) throw new Error(`${plan} counted ${large.stdout}`);
    return [name, time(small), time(large), ratio(large, small), peak(large)];
  });
  return table(['Plan', '2,500', '10,000', 'Time grows', 'Peak'], rows);
};
