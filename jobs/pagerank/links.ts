// Reads the links of a graph, from lines or from two columns of a table.
import { arg, BadLine, type Context, parseDecimal, type RDD } from 'kindling';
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
  ignoreWeights: arg.flag({ about: 'read lines of "from to weight", and leave the weights out' }),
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

function lineForm(ignoreWeights: boolean, header?: string): LineForm {
  const hasWeight = (fields: string[]): boolean => fields.length === 3 && !Number.isNaN(parseDecimal(fields[2]));
  const isLink = (fields: string[]): boolean => fields.length === 2 || (ignoreWeights && hasWeight(fields));
  return {
    looksLike: '"from to"',
    columns: ['from', 'to'],
    isHeader: (line) =>
      line === header || (!COMMENT.test(line) && (COLUMN_NAMES.test(line) || !isLink(fieldsOf(line)))),
    split(line) {
      if (COMMENT.test(line)) return undefined;
      const fields = fieldsOf(line);
      if (isLink(fields))
        return isQuoted(fields[0]) && isQuoted(fields[1]) ? fields.map((field) => field.slice(1, -1)) : fields;
      const remedy = hasWeight(fields) ? '. To read links with weights, give --ignore-weights' : '';
      throw new BadLine(`expected two words, "from to", but found ${fields.length}${remedy}`);
    },
  };
}

/** A first line such as `citing,cited` reads as a link, but differs from all the others: in its comma, or in its lack of digits. */
function startsWithHeader([first, ...others]: string[]): boolean {
  if (others.length < 2) return false;
  const isNumbered = (line: string): boolean => /^[\d\s,"]+$/.test(line);
  return (
    (!/\d/.test(first) && others.every(isNumbered)) ||
    (!/\s/.test(first) && others.every((line) => !line.includes(',')))
  );
}

/** A table of two columns needs no known names. */
function endsOf(table: Table): Column[] {
  const isUnnamedPair = table.columns.length === 2 && !table.find(FROM) && !table.find(TO);
  return isUnnamedPair ? [table.at(0), table.at(1)] : [table.require(FROM), table.require(TO)];
}

export async function readLinks(
  sc: Context,
  path: string,
  options: TableOptions & { ignoreWeights: boolean },
): Promise<RDD<[from: string, to: string]>> {
  const open = (header?: string): Promise<Table> =>
    openTable(sc, path, options, { roles: [FROM, TO], lines: lineForm(options.ignoreWeights, header) });
  let table = await open();
  if (table.format === 'lines' && !options.noHeader && startsWithHeader(table.firstLines))
    table = await open(table.firstLines[0]);
  if (table.columns.some((name) => /^weight$/i.test(name))) sc.notice(`${path}: the weights are not used.`);
  return table.parse({ cells: endsOf(table) }, ({ cells: [from, to] }): [string, string] => {
    if (from === '' || to === '') throw new BadLine('expected two pages, but one is empty');
    return [from, to];
  });
}
