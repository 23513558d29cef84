// A CSV file as the input of a join: which columns to take, and the words of its text as terms.
import { type Context, type CsvRow, findColumn, formatRow, InputError } from 'kindling';
import { words } from '../../words.ts';
import { checkId, type Fields, parseCoordinate, type Space } from './fields.ts';
import type { OpenedFile } from './open-records.ts';
import type { InputOptions } from './options.ts';

export interface ColumnOptions {
  id?: string;
  x?: string;
  y?: string;
  text?: string[];
}

const USUAL_NAMES = {
  id: ['id', 'rid', 'record_id', 'key'],
  x: ['x', 'longitude', 'lon', 'lng', 'long'],
  y: ['y', 'latitude', 'lat'],
  text: ['text', 'terms', 'tokens', 'words', 'tags', 'title', 'name', 'description'],
};

const hasTableName = (path: string): boolean => /\.[ct]sv(\.gz)?$/i.test(path);

/** A file is a table if its name says so. If no file's name does, then naming a column does. */
export function isTable(path: string, paths: string[], { id, x, y, text }: ColumnOptions): boolean {
  return paths.some(hasTableName) ? hasTableName(path) : (id ?? x ?? y ?? text?.[0]) !== undefined;
}

export async function openTable(sc: Context, path: string, space: Space, options: InputOptions): Promise<OpenedFile> {
  const { header, delimiter, decimalComma } = await sc.csvHeader(path);
  const found: string[] = [];
  const column = (role: keyof typeof USUAL_NAMES, given?: string): string => {
    // On the globe, a longitude is a surer guess than a column called x.
    const usual =
      space === 'globe' && (role === 'x' || role === 'y') ? [...USUAL_NAMES[role].slice(1), role] : USUAL_NAMES[role];
    const name = findColumn(header, given === undefined ? usual : [given]);
    if (name === undefined) {
      const lack = given === undefined ? `has no column called ${usual.join(', ')}` : `has no column "${given}"`;
      throw new InputError(`${path} ${lack}. Name one with --${role}; its columns are: ${JSON.stringify(header)}.`);
    }
    if (given === undefined && name.toLowerCase() !== role) found.push(`--${role} ${JSON.stringify(name)}`);
    return name;
  };
  const id = column('id', options.id);
  const [x, y] = space === 'none' ? [] : [column('x', options.x), column('y', options.y)];
  const texts = options.text?.length ? options.text.map((given) => column('text', given)) : [column('text')];
  if (found.length > 0) sc.notice(`${path}: reading it with ${found.join(' ')}`);

  const lineOf = (row: CsvRow): string =>
    formatRow(
      header.map((name) => row[name].replace(/[\r\n]+/g, ' ')),
      delimiter,
    );
  const { records: keepLines, skipBadLines } = options;
  const fieldsOf = (row: CsvRow): Fields => ({
    id: checkId(row[id]),
    x: x === undefined ? 0 : parseCoordinate(row[x], 'x', space, decimalComma),
    y: y === undefined ? 0 : parseCoordinate(row[y], 'y', space, decimalComma),
    terms: texts.map((name) => words(row[name]).join(' ')).join(' '),
    line: keepLines ? lineOf(row) : '',
  });
  const columns = keepLines ? undefined : [...new Set([id, x ?? id, y ?? id, ...texts])];
  return {
    records: sc.parseCsv(path, fieldsOf, { columns, skipBadLines }),
    linesWith: (wanted) =>
      sc
        .parseCsv(path, (row, place) => (fieldsOf(row).id === wanted ? [{ ...place(), line: lineOf(row) }] : []), {
          skipBadLines,
        })
        .flatMap((lines) => lines),
  };
}
