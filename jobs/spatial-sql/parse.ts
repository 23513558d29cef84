// From SQL to a `Select`. PostgreSQL's own parser reads the text; here its tree is checked and boiled down.
import { UsageError } from 'kindling';
import type { Node, SelectStmt } from 'libpg-query';
import { type Condition, conditionsOf, type Source, tablesOfColumn } from './expressions.ts';
import { nameOf, partsOf, refuse, refuseOtherClauses } from './refusals.ts';

export interface Select {
  from: Source[];
  /** For each column of the result, the table whose line it is. */
  columns: number[];
  /** How many times `count(*)` is selected. If it is, there are no columns. */
  counts: number;
  /** All of these must hold. */
  conditions: Condition[];
  limit: number;
}

/** `files` has the path of each table, by its name in lower case. */
export async function parseSelect(sql: string, files: Map<string, string>): Promise<Select> {
  const select = await onlyStatement(sql);
  refuseOtherClauses(select);

  const tests = select.whereClause ? [select.whereClause] : [];
  const from = (select.fromClause ?? []).flatMap((node) => sourcesOf(node, files, tests));
  if (from.length === 0) refuse('SELECT without FROM');
  if (from.length > 2) refuse('A join of more than two tables');
  if (from[0].alias === from[1]?.alias)
    throw new UsageError(`Both tables are called ${from[0].alias}. Give one an alias.`);

  const targets = (select.targetList ?? []).map((node) => ('ResTarget' in node ? node.ResTarget.val! : node));
  if (targets.length === 0) refuse('SELECT without columns');
  const columns = targets.filter((node) => !isCountOfRows(node)).flatMap((node) => selected(node, from));
  const counts = targets.filter(isCountOfRows).length;
  if (counts > 0 && columns.length > 0) refuse('count(*) beside a column');

  const conditions = tests.flatMap((test) => conditionsOf(test, from));
  return { from, columns, counts, conditions, limit: limitOf(select) };
}

async function onlyStatement(sql: string): Promise<SelectStmt> {
  const { parse, hasSqlDetails } = await import('libpg-query');
  const { stmts = [] } = await parse(sql.trim() || ';').catch((error: unknown) => {
    if (!hasSqlDetails(error)) throw error;
    throw new UsageError(`The SQL cannot be read: ${error.message}.`);
  });
  if (stmts.length === 0) throw new UsageError('The SQL holds no statement.');
  if (stmts.length > 1) refuse('More than one statement');
  const statement = stmts[0].stmt!;
  return 'SelectStmt' in statement ? statement.SelectStmt : refuse(nameOf(statement), 'Only SELECT is.');
}

/** The tables of one item of FROM. The conditions after ON are added to `tests`. */
function sourcesOf(node: Node, files: Map<string, string>, tests: Node[]): Source[] {
  if ('JoinExpr' in node) {
    const { jointype, isNatural, usingClause, alias, larg, rarg, quals } = node.JoinExpr;
    if (jointype !== 'JOIN_INNER') refuse(`${jointype!.replace('JOIN_', '')} JOIN`);
    if (isNatural || usingClause) refuse(isNatural ? 'NATURAL JOIN' : 'USING');
    if (alias) refuse('An alias for a join');
    if (quals) tests.push(quals);
    return [larg!, rarg!].flatMap((side) => sourcesOf(side, files, tests));
  }
  if (!('RangeVar' in node)) refuse(nameOf(node));
  const { catalogname, schemaname, relname, alias } = node.RangeVar;
  if (alias?.colnames) refuse("Renaming a table's columns");
  const name = [catalogname, schemaname, relname].filter(Boolean).join('.').toLowerCase();
  const path = files.get(name);
  if (path === undefined) throw new UsageError(`There is no table ${name}. Name its file with --table ${name}=FILE.`);
  return [{ alias: (alias?.aliasname ?? relname!).toLowerCase(), path }];
}

function isCountOfRows(node: Node): boolean {
  if (!('FuncCall' in node) || partsOf(node.FuncCall.funcname).join('.') !== 'count') return false;
  const { agg_star, agg_filter, over } = node.FuncCall;
  if (over || agg_filter) refuse(over ? 'OVER' : 'FILTER');
  return agg_star ?? refuse('count of anything but *');
}

function selected(node: Node, from: Source[]): number[] {
  if ('ColumnRef' in node) return tablesOfColumn(node.ColumnRef, from);
  return refuse(`${nameOf(node)} in the select list`, 'Select *, columns or count(*).');
}

function limitOf({ limitCount, limitOption }: SelectStmt): number {
  if (limitOption === 'LIMIT_OPTION_WITH_TIES') refuse('WITH TIES');
  if (!limitCount) return Infinity;
  const constant = 'A_Const' in limitCount ? limitCount.A_Const : {};
  if (constant.isnull) return Infinity; // LIMIT ALL
  const limit = constant.ival ? (constant.ival.ival ?? 0) : Number(constant.fval?.fval);
  if (Number.isInteger(limit) && limit >= 0) return limit;
  throw new UsageError('LIMIT takes a whole number, 0 or more.');
}
