// Opens the one or two files of a join, each as lines or as a table.
import { type Context, InputError, type RDD } from 'kindling';
import { type Column, openTable, roles, type Table } from 'kindling/tables';
import { inFewPartitions } from '../../exchange.ts';
import { fewestPartitions } from '../../sizing.ts';
import { showChunk } from '../lesson/show.ts';
import { printable } from '../messages.ts';
import { adviseOn, whatToTry } from './advice.ts';
import { checkFlags } from './check-flags.ts';
import { checkId, type Space } from './fields.ts';
import { lineForm } from './line-form.ts';
import type { InputOptions } from './options.ts';
import type { Raw } from './raw.ts';
import { type Input, partitionsReadTogether, type Source } from './source.ts';

/** A file as one side of a join. */
export interface FileSource extends Source {
  /** Its records one at a time, for a job that makes the terms itself. */
  texts(): Promise<RDD<{ id: string; text: string }>>;
}

interface Columns {
  id: Column;
  texts: Column[];
  place: Column[];
  shown: Column[];
}

/**
 * Opens `path`, and the file of `--with`, for {@link orderTokens}.
 *
 * @param space Whether records have places, on a `plane` or on the `globe`, or have `none`.
 * @param options The job's values, with any of those of {@link joinOptions} and {@link placeOptions}.
 */
export async function openRecords(
  sc: Context,
  path: string,
  space: Space,
  options: InputOptions,
): Promise<Input<FileSource>> {
  checkFlags(options);
  const wanted = space === 'none' ? [roles.id, roles.text] : [roles.id, roles.x, roles.y, roles.text];
  const sides: { table: Table; columns: Columns }[] = [];
  for (const one of options.with === undefined ? [path] : [path, options.with]) {
    const first = sides.at(0);
    const lines = {
      ...lineForm(space, options),
      preferred: space === 'none' && (first?.table.format ?? 'lines') === 'lines',
    };
    const table = await openTable(sc, one, options, { roles: wanted, second: first !== undefined, lines });
    adviseOn(sc, one, table, space, options);
    sides.push({ table, columns: columnsOf(table, space, options, first?.columns) });
  }

  const sources: FileSource[] = [];
  for (const { table, columns } of sides) sources.push(await sourceOf(sc, table, columns, space, options));
  const shown = sides[0].columns.shown.map(({ name }) => name);
  return { sources, space, keepLines: options.records ?? false, shown, whatToTry: whatToTry(space, options) };
}

function columnsOf(table: Table, space: Space, { show = [], rowIds }: InputOptions, first?: Columns): Columns {
  const place = space === 'none' ? [] : table.place();
  const texts = table.texts();
  const id = rowIds ? table.rowNumber() : table.id();
  const roleColumns = (of: Omit<Columns, 'shown'>): Column[] => [of.id, ...of.place, ...of.texts];
  // Where the second file lacks a column of the first, the one that plays the same part stands in.
  const counterpart = ({ name }: Column): Column | undefined =>
    table.hasHeader && table.columns.includes(name)
      ? { name }
      : roleColumns({ id, place, texts })[roleColumns(first!).findIndex((column) => column.name === name)];
  const shown = show.map((given, i) => ({ name: ((first && counterpart(first.shown[i])) ?? table.named(given)).name }));
  return { id, texts, place, shown };
}

async function sourceOf(
  sc: Context,
  table: Table,
  { id, texts, place, shown }: Columns,
  space: Space,
  options: InputOptions,
): Promise<FileSource> {
  const partitions = fewestPartitions(sc, table.bytes);
  const selection = { cells: [id, ...texts, ...shown], numbers: place, partitions, wholeRows: options.records };
  const isPlainLines = table.format === 'lines' && !options.rowIds && shown.length === 0;
  const records: RDD<Raw> = isPlainLines
    ? table.chunks({ partitions }).showAs((chunk) => showChunk(chunk, space))
    : await table.batches(selection);

  return {
    records: inFewPartitions(sc, records, partitionsReadTogether(sc)),
    tokens: options.tokens ?? (table.format === 'lines' ? 'spaces' : 'words'),
    cells: isPlainLines ? undefined : { texts: texts.length, shown: shown.length },
    texts: () => table.parse(selection, ({ cells: [id, ...texts] }) => ({ id: checkId(id), text: texts.join(' ') })),

    async reportRepeat(repeated, count) {
      const rows = await table.parse({ ...selection, wholeRows: true }, (row) =>
        checkId(row.cells[0]) === repeated ? [{ ...row.place(), line: row.line() }] : [],
      );
      const [first, second] = await rows.flatMap((found) => found).take(2);
      const message = repeatMessage(repeated, first, second);
      if (options.skipBadLines) {
        sc.notice(
          `Left out ${count} ${count === 1 ? 'line' : 'lines'} whose id an earlier line has. One is ${message}`,
        );
      } else {
        throw new InputError(`${message}${'rowIds' in options ? '\nIf the records have no ids, give --row-ids.' : ''}`);
      }
    },
  };
}

type Line = { file: string; lineNumber: number; line: string };

function repeatMessage(id: string, first: Line, second: Line): string {
  const earlier = `${first.file === second.file ? '' : `${first.file}, `}line ${first.lineNumber}`;
  const lines = [first, second].map(({ line }) => `\n  ${printable(line.slice(0, 200))}`).join('');
  return `${second.file}, line ${second.lineNumber}: the id ${printable(id)} is used twice, here and on ${earlier}${lines}`;
}
