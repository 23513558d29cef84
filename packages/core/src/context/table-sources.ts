// The RDDs that a context reads from tables: delimited text, JSON and Parquet.
import {
  type CellBatch,
  firstLinesOf,
  formatOf,
  type LineSplitter,
  type TableFormat,
  type TableHead,
} from '@kindling/io';
import { KindlingError } from '../errors.ts';
import type { Layout } from '../model/lineage.ts';
import type { Data } from '../rdd/base.ts';
import { filesOf, jsonLayout, noticesTo, type Path, tableLayout, textLayout } from '../rdd/file-layouts.ts';
import type { RDD } from '../rdd/rdd.ts';
import type { Counting } from '../steps/read-tally.ts';
import { formOf, readers } from '../steps/readers.ts';
import { CellStep, type CsvRow, CsvStep, JsonStep, ParquetStep, type RowPlace } from '../steps/table-steps.ts';
import { type ReadOptions, TextSources } from './text-sources.ts';

export interface CsvOptions extends ReadOptions {
  /** One ASCII character. By default it is found from the file: `,`, `;`, `|` or a tab. */
  delimiter?: string;
  /** For a file whose first row is a record: the names of its columns, or `false` to call them `_c0`, `_c1` and so on. */
  header?: boolean | readonly string[];
  /** Keeps only these columns, which is faster. */
  columns?: string[];
}

export interface JsonOptions extends ReadOptions {
  /** What a whole number beyond 2^53 becomes. By default it is rounded, with a notice. */
  bigIntegers?: 'bigint' | 'string';
  /** Whether an array gives its elements, and GeoJSON its features. By default they do unless the file is also JSON Lines. */
  elements?: boolean;
}

export interface ParquetOptions {
  /** Reads only these columns. A field of a struct is `user.name`. */
  columns?: string[];
  /** At least this many. A group of rows is never cut, so some may be empty. */
  partitions?: number;
}

export interface CellOptions extends Omit<CsvOptions, 'skipBadLines'> {
  /** The form of the files, or how to split lines of your own. */
  format: TableFormat | LineSplitter;
  /** The columns whose cells are wanted, in order. */
  columns: string[];
  /** Whether `line` is to give the whole row of a Parquet file, and not only the chosen cells. */
  wholeRows?: boolean;
  /** As for other sources. `'quietly'` gives no notice, which suits a second reading. */
  skipBadLines?: boolean | 'quietly';
}

export interface CsvHeader {
  header: string[];
  delimiter: string;
  /** Whether `1,5` in a cell means one and a half. Give it to `parseDecimal`. */
  decimalComma: boolean;
}

/** One input file. Each method reads only its top. */
export interface FileDescription {
  name: string;
  /** Bytes on disk. */
  size: number;
  /** What its first bytes say. All text that is not JSON counts as `csv`. */
  format(): TableFormat;
  /** Its first lines, of which up to 100 are not blank. */
  firstLines(): string[];
  /** Its columns when it is read in this format, or `undefined` if it is empty. */
  head(format: TableFormat, options?: Pick<CsvOptions, 'delimiter' | 'header'>): TableHead | undefined;
}

export abstract class TableSources extends TextSources {
  /**
   * The values of JSON Lines, the elements of a JSON array, or the features of GeoJSON. The file is streamed.
   *
   * @example
   * ```ts
   * writeFileSync('posts.jsonl', '{"likes": 2}\n{"likes": 5}\n');
   * await sc.jsonFile<{ likes: number }>('posts.jsonl').map((post) => post.likes).sum(); // => 7
   * ```
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as JSON.parse
  jsonFile<T = any>(path: Path, options: JsonOptions = {}): RDD<T> {
    const { bigIntegers } = options;
    if (![undefined, 'bigint', 'string'].includes(bigIntegers)) {
      throw new KindlingError(`jsonFile takes bigIntegers: 'bigint' or 'string', not ${JSON.stringify(bigIntegers)}.`);
    }
    return this.counted('jsonFile', options, (counting) =>
      jsonLayout(this.driver, path, options, new JsonStep(bigIntegers, counting)),
    );
  }

  /**
   * The rows of Parquet files, as objects. A whole number is a `number`, or a `bigint` if that would lose digits.
   *
   * @example
   * ```ts
   * await sc.parallelize([{ town: 'Ely', homes: 9 }]).saveAsParquetFile('towns');
   * await sc.parquetFile('towns', { columns: ['homes'] }).collect(); // => [{ homes: 9 }]
   * ```
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as jsonFile
  parquetFile<T = any>(path: Path, options: ParquetOptions = {}): RDD<T> {
    return this.counted('parquetFile', options, () =>
      tableLayout(this.driver, path, 'parquet', options, new ParquetStep()),
    );
  }

  /**
   * The rows of delimited text, such as CSV, each as an object of strings.
   *
   * @example
   * ```ts
   * writeFileSync('towns.csv', 'name;homes\nEly;9\n');
   * await sc.csvFile('towns.csv').collect(); // => [{ name: 'Ely', homes: '9' }]
   * ```
   */
  csvFile(path: Path, options: CsvOptions = {}): RDD<CsvRow> {
    return this.csv('csvFile', path, options);
  }

  /**
   * A record for each row of a table. When `parse` throws `BadLine`, the error names the file and the line.
   *
   * @example
   * ```ts
   * writeFileSync('towns.csv', 'name,homes\nEly,9\n');
   * await sc.parseCsv('towns.csv', (row) => Number(row.homes)).collect(); // => [9]
   * ```
   */
  parseCsv<T extends Data>(path: Path, parse: (row: CsvRow, place: RowPlace) => T, options: CsvOptions = {}): RDD<T> {
    return this.csv('parseCsv', path, options, parse);
  }

  /**
   * A table's column names and dialect, without reading its rows.
   *
   * @example
   * ```ts
   * writeFileSync('towns.csv', 'name;homes\nEly;9\n');
   * (await sc.csvHeader('towns.csv')).header; // => ['name', 'homes']
   * ```
   */
  async csvHeader(path: Path, options: Pick<CsvOptions, 'delimiter' | 'header' | 'encoding'> = {}): Promise<CsvHeader> {
    const files = filesOf(this.driver, path, options);
    return readers.csv().readCsvHeader(files, { ...options, notice: noticesTo(this.driver) });
  }

  /**
   * The files that a path means, for a job that looks at them before it decides how to read them.
   *
   * @example
   * ```ts
   * writeFileSync('towns', 'name|homes\nEly|9\n');
   * const [file] = await sc.describeFiles('towns');
   * file.head(file.format())?.columns; // => ['name', 'homes']
   * ```
   */
  async describeFiles(path: Path, options: Pick<ReadOptions, 'encoding'> = {}): Promise<FileDescription[]> {
    return filesOf(this.driver, path, options).map((file) => ({
      name: file.name,
      size: file.size,
      format: () => formatOf(file),
      firstLines: () => firstLinesOf(file),
      head: (format, dialect = {}) => formOf(format).readHead(file, dialect),
    }));
  }

  /**
   * Some columns of a table in any form, as batches of bytes and offsets. `kindling/tables` is built on this.
   *
   * @example
   * ```ts
   * writeFileSync('towns.csv', 'name,homes\nEly,9\n');
   * const batches = sc.cellBatches('towns.csv', { format: 'csv', columns: ['homes'] });
   * await batches.map((batch) => batch.cell(0, 0)).collect(); // => ['9']
   * ```
   */
  cellBatches(path: Path, { format, skipBadLines, ...options }: CellOptions): RDD<CellBatch> {
    const layoutFor = (counting: Counting): Layout => {
      const step = new CellStep(format, options.columns, counting);
      if (typeof format === 'string') return tableLayout(this.driver, path, format, options, step);
      return textLayout(this.driver, path, options, step);
    };
    const reading = { ...options, skipBadLines: Boolean(skipBadLines) };
    return this.counted('cellBatches', reading, layoutFor, skipBadLines !== 'quietly');
  }

  private csv<T>(name: string, path: Path, options: CsvOptions, parse?: (row: CsvRow, place: RowPlace) => T): RDD<T> {
    return this.counted(name, options, (counting) =>
      tableLayout(this.driver, path, 'csv', options, new CsvStep(parse, counting)),
    );
  }
}
