// Names for the parts of SQL that the job does not take.
import { UsageError } from 'kindling';
import type { Node, SelectStmt } from 'libpg-query';

export function refuse(what: string, remedy = ''): never {
  throw new UsageError(`${what} is not supported. ${remedy}`.trim());
}

/** `GroupingSet` as `GROUPING SET`. */
const spelt = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toUpperCase();

const TAKEN_CLAUSES = ['targetList', 'fromClause', 'whereClause', 'limitCount', 'limitOption', 'op'];

const CLAUSE_NAMES: Record<string, string> = {
  groupClause: 'GROUP BY',
  sortClause: 'ORDER BY',
  limitOffset: 'OFFSET',
  lockingClause: 'FOR UPDATE or FOR SHARE',
  valuesLists: 'VALUES',
};

/** Goes by what is taken, so that a clause which nobody thought of is refused too, and never ignored. */
export function refuseOtherClauses(select: SelectStmt): void {
  if (select.op !== 'SETOP_NONE') refuse(`${select.op}`.replace('SETOP_', ''));
  const other = Object.keys(select).find((clause) => !TAKEN_CLAUSES.includes(clause));
  if (other) refuse(CLAUSE_NAMES[other] ?? spelt(other.replace(/Clause$/, '')));
}

const NODE_NAMES: Record<string, string> = {
  A_Const: 'A constant',
  ColumnRef: 'A bare column',
  SubLink: 'A subquery',
  RangeSubselect: 'A subquery',
  RangeFunction: 'A function as a table',
  RangeTableSample: 'TABLESAMPLE',
  TypeCast: 'A cast',
  NullTest: 'IS NULL',
  BooleanTest: 'IS TRUE or IS FALSE',
  ParamRef: 'A parameter',
};

/** A name such as `point._c0` as its parts, in lower case. */
export function partsOf(name: Node[] = []): string[] {
  return name.map((part) => ('String' in part ? `${part.String.sval}`.toLowerCase() : '*'));
}

/** What a statement, a table or an expression is, in the user's words. */
export function nameOf(node: Node): string {
  if ('FuncCall' in node) return `The function ${partsOf(node.FuncCall.funcname).join('.')}`;
  if ('BoolExpr' in node) return `${node.BoolExpr.boolop}`.replace('_EXPR', '');
  if ('A_Expr' in node) {
    const { kind, name } = node.A_Expr;
    return kind === 'AEXPR_OP' ? `The operator ${partsOf(name).join('.')}` : `${kind}`.slice(6).replaceAll('_', ' ');
  }
  const [type] = Object.keys(node);
  return NODE_NAMES[type] ?? spelt(type.replace(/^A_|(Stmt|Expr)$/g, ''));
}
