// Columns and conditions.
import { parseDecimal, UsageError } from 'kindling';
import type { ColumnRef, Node } from 'libpg-query';
import { nameOf, partsOf, refuse } from './refusals.ts';

/** A table in FROM. */
export interface Source {
  alias: string;
  path: string;
}

/** A call of one of the two functions. Neither minds the order of its figures, so a column is put first. */
export interface Condition {
  name: 'ST_Contains' | 'ST_Within';
  /** The position in FROM of a table. */
  table: number;
  /** The other table, or the text of a constant figure. */
  other: number | string;
  /** The distance of `ST_Within`. */
  distance: number;
}

const FUNCTIONS = [
  { name: 'ST_Contains', arity: 2, takes: 'a rectangle and a point' },
  { name: 'ST_Within', arity: 3, takes: 'two points and a distance' },
] as const;

/** The tables that `*`, `t.*`, `_c0` or `t._c0` stands for. */
export function tablesOfColumn({ fields }: ColumnRef, from: Source[]): number[] {
  const parts = partsOf(fields);
  const column = parts.pop();
  const alias = parts.join('.');
  const tables = [...from.keys()].filter((table) => alias === '' || from[table].alias === alias);
  const aliases = from.map((source) => source.alias);
  if (tables.length === 0) throw new UsageError(`FROM has no table ${alias}, only ${aliases.join(' and ')}.`);
  if (column === '*') return tables;
  if (column !== '_c0') {
    throw new UsageError(
      `There is no column ${column}. A table's one column is _c0, and a constant takes 'single quotes'.`,
    );
  }
  if (tables.length > 1) throw new UsageError(`_c0 is ambiguous. Write ${aliases.join('._c0 or ')}._c0.`);
  return tables;
}

export function conditionsOf(node: Node, from: Source[]): Condition[] {
  if ('BoolExpr' in node && node.BoolExpr.boolop === 'AND_EXPR') {
    return node.BoolExpr.args!.flatMap((part) => conditionsOf(part, from));
  }
  const call = 'FuncCall' in node ? node.FuncCall : {};
  const { name, arity, takes } =
    FUNCTIONS.find((known) => known.name.toLowerCase() === partsOf(call.funcname).join('.')) ??
    refuse(`${nameOf(node)} in a condition`, 'Use ST_Contains, ST_Within and AND.');
  if (call.over || call.agg_filter || call.agg_distinct || call.agg_order) refuse(`${name} as an aggregate`);
  const { args = [] } = call;
  if (args.length !== arity) throw new UsageError(`${name} takes ${takes}.`);

  const [a, b] = args.slice(0, 2).map((argument) => figureOf(argument, name, from));
  const [table, other] = typeof a === 'number' ? [a, b] : [b, a];
  if (typeof table !== 'number') refuse(`${name} of two constants`);
  if (table === other) refuse(`${name} of a column with itself`, 'To join a table with itself, name it twice in FROM.');
  return [{ name, table, other, distance: name === 'ST_Within' ? distanceOf(args[2]) : 0 }];
}

function figureOf(node: Node, name: Condition['name'], from: Source[]): number | string {
  if ('ColumnRef' in node) {
    if (partsOf(node.ColumnRef.fields).includes('*')) refuse(`* in ${name}`, 'Name the column _c0.');
    return tablesOfColumn(node.ColumnRef, from)[0];
  }
  if (!('A_Const' in node)) refuse(`${nameOf(node)} in ${name}`);
  if (!node.A_Const.sval) throw new UsageError(`${name} takes a figure as text, such as '1.5,2'.`);
  return node.A_Const.sval.sval ?? '';
}

function distanceOf(node: Node): number {
  const text = numberText(node);
  const distance = parseDecimal(text);
  if (distance >= 0) return distance;
  throw new UsageError(`ST_Within: the distance must be a finite number, 0 or more, but is '${text}'.`);
}

/** The parser leaves out a value that is 0, and keeps a plus sign as an operator. */
function numberText(node: Node): string {
  if ('A_Expr' in node && !node.A_Expr.lexpr && partsOf(node.A_Expr.name)[0] === '+')
    return numberText(node.A_Expr.rexpr!);
  if (!('A_Const' in node)) refuse(`${nameOf(node)} as a distance`, 'Give a number.');
  const { ival, fval, sval } = node.A_Const;
  return ival ? `${ival.ival ?? 0}` : (fval?.fval ?? sval?.sval ?? '');
}
