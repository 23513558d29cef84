import { type Context, type FileDescription, InputError, type Path, type TableFormat } from 'kindling';
import { Flags } from '../columns/roles.ts';
import type { TableOptions } from '../options.ts';
import { type Opened, Table } from '../table.ts';
import { judgeText } from './judge-text.ts';
import type { TableShape } from './shape.ts';
import { type Question, TextProbe } from './text-probe.ts';

/**
 * Opens a file, folder, glob or pipe as a table. What it is follows from its content, unless the options say.
 *
 * @param options The job's values, with those of `tableOptions` and of any flags that name columns.
 * @example
 * ```ts
 * const { openTable } = await import('kindling/tables');
 * writeFileSync('homes', 'town|price\nEly|$1,099.00\nWells|$99\n');
 * const table = await openTable(sc, 'homes');
 * const prices = await table.parse({ numbers: [table.named('price')] }, (row) => row.numbers[0]);
 * await prices.collect(); // => [1099, 99]
 * ```
 */
export async function openTable(
  sc: Context,
  path: Path,
  options: TableOptions = {},
  shape: TableShape = {},
): Promise<Table> {
  const { inputFormat, encoding, delimiter, noHeader } = options;
  const { roles = [], second = false, lines: form } = shape;
  const flags = new Flags(options, second);
  const files = await sc.describeFiles(path, { encoding });
  const opened: Opened = { path, options, roles, flags, files, format: 'csv', header: !noHeader, firstLines: [] };
  if (inputFormat === 'lines' && !form) throw new InputError('This job reads only tables, not --input-format lines.');

  const format = inputFormat === 'lines' ? 'csv' : (inputFormat ?? commonFormat(files));
  Object.assign(opened, format === 'csv' && form ? judgeFiles(sc, files, { options, flags, roles, form }) : { format });
  if (typeof opened.format !== 'string') {
    const head = { columns: [...opened.format.columns], hasHeader: false, firstRows: [] };
    // A line has its own columns, whatever the flags name in the job's other file.
    return new Table(sc, { ...opened, flags: new Flags({}, second) }, head);
  }
  for (const file of files) {
    const head = file.head(opened.format, { delimiter, header: opened.header });
    if (head !== undefined) return new Table(sc, opened, head);
  }
  return new Table(sc, opened, undefined);
}

function commonFormat(files: FileDescription[]): TableFormat {
  const formats = files.map((file) => file.format());
  const first = formats.findIndex((format) => format !== 'csv');
  if (first < 0) return 'csv';
  const isEmpty = (file: FileDescription): boolean => file.firstLines().every((line) => line.trim() === '');
  const other = files.findIndex((file, i) => formats[i] !== formats[first] && (formats[i] !== 'csv' || !isEmpty(file)));
  if (other < 0) return formats[first];
  const words = { csv: 'text', json: 'JSON', parquet: 'Parquet' };
  throw mixed(files[first], words[formats[first]], files[other], words[formats[other]]);
}

function judgeFiles(sc: Context, files: FileDescription[], question: Question): Partial<Opened> {
  const verdicts = files.map((file) => {
    const probe = new TextProbe(file, question);
    return { ...judgeText(probe), file, sample: probe.sample };
  });
  const [lines, table, either] = ['lines', 'table', 'either'].map((kind) => verdicts.find(({ is }) => is === kind));
  if (lines && table) throw mixed(table.file, 'a table', lines.file, `lines of ${question.form.looksLike}`);
  const { header = true, notice, sample } = lines ?? table ?? either ?? {};
  const told = notice ?? (lines && verdicts.find((one) => one.is === 'lines' && one.notice)?.notice);
  if (told) sc.notice(told);
  if (lines || !(table ?? either)) return { format: question.form, firstLines: sample?.records ?? [] };
  return { header, firstLines: sample!.lines.slice(header === true ? 1 : 0) };
}

function mixed(a: FileDescription, aIs: string, b: FileDescription, bIs: string): InputError {
  return new InputError(
    `${a.name} is ${aIs}, but ${b.name} is ${bIs}. The files of one input must have one form: choose them with a pattern, or give --input-format.`,
  );
}
