// From a `Select` to RDDs. A condition with a constant filters its table before the join; the others are the join.
import { UsageError } from 'kindling';
import { type Figure, POINT, RECTANGLE, type Side } from 'kindling/joins';
import type { Matches } from '../spatial/matches.ts';
import { pointsIn, rectanglesAround, type Tables } from '../spatial/tables.ts';
import type { Condition } from './expressions.ts';
import type { Select } from './parse.ts';
import { refuse } from './refusals.ts';

export interface Plan {
  matches: Matches;
  columns: Side[];
}

/** `known` says what each table of FROM holds, unless it is empty. */
export function plan(select: Select, known: (Figure | undefined)[], tables: Tables): Plan {
  const { from, columns, conditions } = select;
  const figures = figuresOfTables(select, known);

  const filtered = from.map(({ path }, table) => {
    let rows = tables.read(path, figures[table]);
    for (const { other, radius } of conditions.filter((condition) => condition.table === table)) {
      if (typeof other === 'number') continue;
      rows = figures[table] === POINT ? pointsIn(rows, other, radius) : rectanglesAround(rows, other);
    }
    return rows;
  });
  if (from.length === 1) return { matches: { rows: filtered[0] }, columns: columns.map(() => 0) };

  // What the tables hold allows only one of the functions between them, and of several distances the least decides.
  const radii = conditions.filter(({ other }) => typeof other === 'number').map(({ radius }) => radius);
  if (radii.length === 0) refuse('A cross join', 'Join the two tables by ST_Contains or ST_Within.');
  const points = figures.indexOf(POINT);
  return {
    matches: { points: filtered[points], shapes: filtered[1 - points], radius: Math.min(...radii) },
    columns: columns.map((table) => (table === points ? 0 : 1)),
  };
}

/** Checks each condition against what its tables hold. An empty table holds whatever the conditions need. */
function figuresOfTables({ from, conditions }: Select, known: (Figure | undefined)[]): Figure[] {
  const figureOf = (operand: Condition['other'], figures: Figure[]): number =>
    typeof operand === 'number' ? figures[operand] : operand.length;
  const misfit = (figures: Figure[]): Condition | undefined =>
    conditions.find(({ name, table, other }) => {
      const [a, b] = [figures[table], figureOf(other, figures)];
      return name === 'ST_Contains' ? a === b : a !== POINT || b !== POINT;
    });

  const [first, second] = [0, 1].map((table): Figure[] => (known[table] ? [known[table]] : [POINT, RECTANGLE]));
  const readings = first.flatMap((a) => second.map((b) => [a, b]));
  const fitting = readings.find((figures) => !misfit(figures));
  if (fitting) return fitting;

  const { name, table, other } = misfit(readings[0])!;
  const described = [table, other].map((operand) => {
    const figure = figureOf(operand, readings[0]) === POINT ? 'point' : 'rectangle';
    return typeof operand === 'number' ? `${from[operand].alias} holds ${figure}s` : `the constant is a ${figure}`;
  });
  const needs = name === 'ST_Contains' ? 'a rectangle and a point' : 'two points';
  throw new UsageError(`${name} needs ${needs}, but ${described.join(' and ')}.`);
}
