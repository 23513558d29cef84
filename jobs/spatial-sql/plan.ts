// From a `Select` to its matches. A condition with a constant filters its table before the join; the others are the join.
import { UsageError } from 'kindling';
import { fieldsOf, type FigureFiles, type FigureSet, type Matches } from 'kindling/joins';
import type { Condition } from './expressions.ts';
import type { Select } from './parse.ts';
import { refuse } from './refusals.ts';

type Kind = 'points' | 'rectangles';

export interface Plan {
  matches: Matches;
  /** For each column of the result, which row of a pair it shows. */
  sides: (0 | 1)[];
}

export async function plan(select: Select, files: FigureFiles): Promise<Plan> {
  const { from, columns, conditions } = select;
  const positions = from.length === 1 ? (['only'] as const) : (['first', 'second'] as const);
  const kinds = kindsThatFit(select, await Promise.all(from.map(({ path }, i) => files.kindsIn(path, positions[i]))));

  const tables = await Promise.all(
    from.map(({ path }, i) => (kinds[i] === 'points' ? files.points(path, positions[i]) : files.rectangles(path))),
  );
  const distances: number[] = [];
  for (const { name, table, other, distance } of conditions) {
    if (typeof other === 'number') distances.push(distance);
    else if (name === 'ST_Within') tables[table] = tables[table].near(other, distance);
    else tables[table] = kinds[table] === 'points' ? tables[table].inside(other) : tables[table].around(other);
  }
  if (from.length === 1) return { matches: tables[0].rows(), sides: columns.map(() => 0) };

  // What the tables hold allows only one of the functions between them, and of several distances the least decides.
  if (distances.length === 0) refuse('A cross join', 'Join the two tables by ST_Contains or ST_Within.');
  const first = kinds.indexOf('points');
  const [points, others]: FigureSet[] = [tables[first], tables[1 - first]];
  return {
    matches: kinds.includes('rectangles')
      ? points.rangeJoin(others)
      : points.distanceJoin(others, Math.min(...distances)),
    sides: columns.map((table) => (table === first ? 0 : 1)),
  };
}

/** Of the ways in which each table may be read, the first that suits every condition. */
function kindsThatFit({ from, conditions }: Select, [first, second]: Kind[][]): Kind[] {
  const kindOf = (operand: Condition['other'], kinds: Kind[]): Kind =>
    typeof operand === 'number' ? kinds[operand] : fieldsOf(operand).length > 2 ? 'rectangles' : 'points';
  const misfit = (kinds: Kind[]): Condition | undefined =>
    conditions.find(({ name, table, other }) => {
      const [a, b] = [kinds[table], kindOf(other, kinds)];
      return name === 'ST_Contains' ? a === b : a !== 'points' || b !== 'points';
    });

  const readings = first.flatMap((a) => (second ? second.map((b) => [a, b]) : [[a]]));
  const fitting = readings.find((kinds) => !misfit(kinds));
  if (fitting) return fitting;

  const { name, table, other } = misfit(readings[0])!;
  const described = [table, other].map((operand) => {
    const kind = kindOf(operand, readings[0]);
    return typeof operand === 'number'
      ? `${from[operand].alias} holds ${kind}`
      : `the constant is a ${kind.slice(0, -1)}`;
  });
  const needs = name === 'ST_Contains' ? 'a rectangle and a point' : 'two points';
  throw new UsageError(`${name} needs ${needs}, but ${described.join(' and ')}.`);
}
