// Finds the tables in a folder of Inside Airbnb data, and reads them.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findColumn, InputError, type Context, type CsvRow, type RDD } from 'kindling';
import { parseId } from './cells.ts';
import { counted } from './messages.ts';

export interface Table {
  path: string;
  /** The columns to read. */
  columns: string[];
  decimalComma: boolean;
}

/** Such as hdfs://, where the driver cannot look around. */
const HAS_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

function pathsOf(folder: string, name: string): string[] {
  if (HAS_SCHEME.test(folder)) return [`${folder}/${name}.csv`];
  const names = [`${name}.csv`, `${name}.csv.gz`, `${name}_us.csv`, `${name}_us.csv.gz`];
  const found = names.map((file) => join(folder, file)).filter((path) => existsSync(path));
  if (found.length > 0) return found;
  if (!existsSync(folder)) throw new InputError(`There is no folder ${folder}.`);
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder} is a file. Name the folder that holds it.`);
  throw new InputError(`The folder ${folder} holds none of ${names.join(', ')}.`);
}

/** Inside Airbnb offers a summary as listings.csv and the whole as listings.csv.gz, so the columns decide. */
export async function findTable(sc: Context, folder: string, name: string, columns: string[]): Promise<Table> {
  const paths = pathsOf(folder, name);
  const faults: string[] = [];
  for (const path of paths) {
    const { header, decimalComma } = await sc.csvHeader(path);
    const missing = columns.filter((column) => findColumn(header, [column]) === undefined);
    if (missing.length > 0) {
      faults.push(`${path} has no column ${missing.join(', ')}.`);
      continue;
    }
    if (paths.length > 1) sc.notice(`Of ${paths.join(' and ')}, only ${path} is read.`);
    return { path, columns, decimalComma };
  }
  throw new InputError(faults.join(' '));
}

/** The listings by id. An id that is used twice stops the job or, when bad lines are skipped, keeps its first row. */
export async function readListings<T>(
  sc: Context,
  { path, columns }: Table,
  parse: (row: CsvRow) => T,
  skipBadLines: boolean,
): Promise<RDD<[id: string, listing: T]>> {
  const options = { columns, skipBadLines };
  const rows = sc.parseCsv(path, (row): [string, T] => [parseId(row.id), parse(row)], options).cache();
  const repeats = rows
    .mapValues(() => 1)
    .reduceByKey((a, b) => a + b)
    .filter(([, count]) => count > 1);
  const [repeat] = await repeats.takeOrdered(1);
  if (!repeat) return rows;

  if (!skipBadLines) {
    // Line numbers are slow to find, so the table is read again for just these.
    const [id] = repeat;
    const [first, second] = await sc
      .parseCsv(path, (row, place) => (parseId(row.id) === id ? place().lineNumber : 0), options)
      .filter((lineNumber) => lineNumber > 0)
      .take(2);
    throw new InputError(`${path}, line ${second}: the id ${id} is used twice, first on line ${first}`);
  }
  const count = await repeats.map(([, times]) => times - 1).sum();
  sc.notice(`Left out ${counted(count, 'row')} with the id of an earlier row, such as ${repeat[0]}.`);
  return rows.reduceByKey((earlier) => earlier);
}
