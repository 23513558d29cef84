// Reads the links of a graph, from lines or from two columns of a table.
import { arg, BadLine, type Context, type RDD } from 'kindling';
import {
  type Column,
  type LineForm,
  openTable,
  type Role,
  type Table,
  type TableOptions,
  tableOptions,
} from 'kindling/tables';

export const linkOptions = {
  from: arg.text({ name: 'COLUMN', about: "a table's column of the pages that link, by name or by number from 1" }),
  to: arg.text({ name: 'COLUMN', about: "a table's column of the pages that are linked to" }),
  ...tableOptions,
};

const withIds = (names: string[]): string[] => names.flatMap((name) => [name, `${name}_id`, `${name}_node_id`]);
const FROM: Role = { flag: 'from', names: withIds(['from', 'source', 'src']) };
const TO: Role = { flag: 'to', names: withIds(['to', 'target', 'dst', 'dest', 'destination']) };

const COMMENT = /^\s*#(\s|$)/;
const COLUMN_NAMES = /^\s*(from|source|src)\w*\W+(to|target|dst|dest)\w*\s*$/i;

/** Spaces separate the fields, unless a comma stands between them or is all that could. */
function fieldsOf(line: string): string[] {
  const text = line.trim();
  const words = text.split(/\s+/);
  const hasCommas = words.length === 1 || words[0].endsWith(',') || words[1].startsWith(',');
  return hasCommas ? text.split(/\s*,\s*/) : words;
}

const isQuoted = (field: string): boolean => /^".*"$/.test(field);

function split(line: string): string[] | undefined {
  if (COMMENT.test(line)) return undefined;
  const fields = fieldsOf(line);
  if (fields.length === 2 && fields[0] && fields[1])
    return fields.every(isQuoted) ? fields.map((field) => field.slice(1, -1)) : fields;
  const isWeighted = fields.length === 3 && /^[-+]?[\d.]+$/.test(fields[2]);
  const weights = isWeighted ? '. Weights are not used: to leave them out, give --from 1 --to 2' : '';
  throw new BadLine(`expected two words, "from to", but found ${fields.filter(Boolean).length}${weights}`);
}

const LINES: LineForm = {
  looksLike: '"from to"',
  columns: ['from', 'to'],
  split,
  isHeader: (line) => !COMMENT.test(line) && (COLUMN_NAMES.test(line) || fieldsOf(line).length !== 2),
};

/** A table of two columns needs no known names. */
function endsOf(table: Table): Column[] {
  const isUnnamedPair = table.columns.length === 2 && !table.find(FROM) && !table.find(TO);
  return isUnnamedPair ? [table.at(0), table.at(1)] : [table.require(FROM), table.require(TO)];
}

export async function readLinks(
  sc: Context,
  path: string,
  options: TableOptions,
): Promise<RDD<[from: string, to: string]>> {
  const table = await openTable(sc, path, options, { roles: [FROM, TO], lines: LINES });
  if (table.columns.some((name) => /^weight$/i.test(name))) sc.notice(`${path}: the weights are not used.`);
  return table.parse({ cells: endsOf(table) }, ({ cells: [from, to] }): [string, string] => {
    if (from === '' || to === '') throw new BadLine('expected two pages, but one is empty');
    return [from, to];
  });
}
