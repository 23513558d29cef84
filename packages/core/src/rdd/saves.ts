// Actions that write a folder of parts. It appears whole or not at all, and replaces only an earlier result.
import { folderNameOf } from '@kindling/io';
import { checkUnary, KindlingError } from '../errors.ts';
import { inputPathsOf, wholeFilesLayout } from './file-layouts.ts';
import { oneToOne } from '../model/lineage.ts';
import { beginFolder } from '../model/remote-files.ts';
import { ColumnTypesStep, commonType, ParquetFormat } from '../steps/parquet-format.ts';
import { CsvFormat, type Format, JsonFormat, ObjectFormat, TextFormat } from '../steps/save-formats.ts';
import { SaveStep } from '../steps/save-steps.ts';
import { SortStep } from '../steps/sort-step.ts';
import { kindOf } from '../values/kinds.ts';
import type { RDD } from './rdd.ts';
import { StatisticActions } from './statistics.ts';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that options with no `folderBy` suit any RDD
export interface SaveOptions<T = any> {
  /** Joins the parts, which are still written in parallel, into `part-00000`. With `folderBy`, each folder gets one. */
  oneFile?: boolean;
  /** Compresses the parts, whose names then end in `.gz`. In Parquet it compresses the pages, in place of Snappy. */
  compression?: 'gzip';
  /** Puts each record into a folder named after this key. A character that could make it a path is written as `%2F` or the like. */
  folderBy?(record: T): string | number | bigint | boolean;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export interface CsvSaveOptions<T = any> extends SaveOptions<T> {
  /** The header. The default is the fields of the first record, or no header for arrays. */
  columns?: string[];
  delimiter?: string;
  /** `false` writes text as it is, also where a spreadsheet would run it as a formula. */
  guardFormulas?: boolean;
}

export abstract class SaveActions<T> extends StatisticActions<T> {
  /**
   * Writes a line for each record. An array's fields are separated by tabs, and an object is JSON. A `Block` with a
   * column `text` of bytes is written as it is.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1]]).saveAsTextFile('counts');
   * await sc.textFile('counts').collect(); // => ['a\t1']
   * ```
   */
  saveAsTextFile(path: string, options: SaveOptions<T> = {}): Promise<void> {
    return this.save('saveAsTextFile', path, new TextFormat(), options);
  }

  /**
   * Writes objects or arrays as a table. Text that a spreadsheet would run as a formula gets a leading `'`.
   *
   * @example
   * ```ts
   * await sc.parallelize([{ town: 'Ely, Cambs', homes: 9 }]).saveAsCsvFile('towns');
   * await sc.csvFile('towns').collect(); // => [{ town: 'Ely, Cambs', homes: '9' }]
   * ```
   */
  async saveAsCsvFile(path: string, options: CsvSaveOptions<T> = {}): Promise<void> {
    const { delimiter = ',', guardFormulas = true } = options;
    let { columns } = options;
    const origin = this.driver.origin('saveAsCsvFile');
    if (!columns) {
      const fields = this.driver.as(origin, () => this.map(fieldsOf));
      [columns] = await this.driver.as(origin, () => fields.takeFirst(1, true));
    }
    const format = new CsvFormat(columns, delimiter, guardFormulas);
    return this.driver.as(origin, () => this.save('saveAsCsvFile', path, format, options));
  }

  /**
   * Writes JSON Lines. What JSON cannot hold, such as a `Map` or NaN, is refused.
   *
   * @example
   * ```ts
   * await sc.parallelize([{ tags: ['a'] }]).saveAsJsonFile('posts');
   * await sc.jsonFile('posts').collect(); // => [{ tags: ['a'] }]
   * ```
   */
  saveAsJsonFile(path: string, options: SaveOptions<T> = {}): Promise<void> {
    return this.save('saveAsJsonFile', path, new JsonFormat(), options);
  }

  /**
   * Writes objects as Parquet, a typed table that pandas, DuckDB and Spark read. A first pass over the records finds
   * the columns and their types, so cache what is dear to compute.
   *
   * @example
   * ```ts
   * await sc.parallelize([{ town: 'Ely', homes: 9, tags: ['old'] }]).saveAsParquetFile('towns');
   * await sc.parquetFile('towns').collect(); // => [{ town: 'Ely', homes: 9, tags: ['old'] }]
   * ```
   */
  async saveAsParquetFile(path: string, options: SaveOptions<T> = {}): Promise<void> {
    const origin = this.driver.origin('saveAsParquetFile');
    const typed = this.driver.as(origin, () => this.through('find the types', new ColumnTypesStep()));
    const format = new ParquetFormat(commonType((await typed.run({ internal: true })).flat()), options.compression);
    return this.driver.as(origin, () => {
      // Parquet files cannot be joined, so one task writes the one file.
      const rdd: SaveActions<T> = options.oneFile && !options.folderBy ? this.coalesce(1) : this;
      return rdd.save('saveAsParquetFile', path, format, options, '.parquet');
    });
  }

  /**
   * Writes the records as they are shuffled, for `sc.objectFile` to read back unchanged.
   *
   * @example
   * ```ts
   * await sc.parallelize([new Set([1n])]).saveAsObjectFile('sets');
   * await sc.objectFile('sets').collect(); // => [new Set([1n])]
   * ```
   */
  saveAsObjectFile(path: string): Promise<void> {
    return this.save('saveAsObjectFile', path, new ObjectFormat(), {});
  }

  /**
   * At the next action, writes the records to disk and forgets the lineage, which frees the shuffles behind it. They
   * go under `sc.setCheckpointDir`'s folder and stay there or, without one, to scratch files.
   *
   * @example
   * ```ts
   * const doubled = sc.range(0, 3).map((n) => 2 * n).checkpoint();
   * [await doubled.collect(), doubled.toDebugString().includes('range')]; // => [[0, 2, 4], false]
   * ```
   */
  checkpoint(): this {
    const { driver, node } = this;
    const origin = driver.origin('checkpoint');
    node.prepareWith(async () => {
      const home = driver.checkpointFolder ?? driver.scratch.path;
      const folder = `${home}/checkpoint-${crypto.randomUUID()}`;
      const original = new (this.constructor as typeof RDD<T>)(driver, node.twin(origin));
      await driver.as(origin, () => original.saveAsObjectFile(folder));
      const { partitions, partitioner } = node.layout;
      node.truncate({ ...wholeFilesLayout(driver, folder, 'objects'), partitions, partitioner });
    });
    return this;
  }

  private async save(
    action: string,
    path: string,
    format: Format,
    options: SaveOptions<T>,
    ending?: string,
  ): Promise<void> {
    const { oneFile, compression, folderBy } = options;
    if (compression !== undefined && compression !== 'gzip') {
      throw new KindlingError(`${action} takes compression: 'gzip', not ${JSON.stringify(compression)}.`);
    }
    const source = folderBy === undefined ? this : this.driver.as(action, () => this.sortedByFolder(folderBy, oneFile));
    const { node } = source;
    const partitions = source.getNumPartitions();
    const output = beginFolder(this.driver, path, inputPathsOf(node));
    const suffix = ending ?? (compression && '.gz');
    const saved = this.derive(action, [source], () => ({
      partitions,
      dependencies: [oneToOne(node)],
      step: new SaveStep(format, { suffix, oneFile, byFolder: folderBy !== undefined }),
      dataFor: () => output.staging,
    }));
    try {
      await saved.run();
      output.commit({ oneFile });
    } finally {
      output.abort();
    }
  }

  /** Sorted, a task's folders are written one after another, however many there are. */
  private sortedByFolder(folderBy: (record: T) => unknown, oneFile = false): RDD<unknown> {
    checkUnary('folderBy', folderBy);
    const pairs = this.map((record) => inFolder(folderBy(record), record));
    return oneFile ? pairs.repartitionAndSortWithinPartitions() : pairs.through('sort by folder', new SortStep(true));
  }
}

export function inFolder<T>(key: unknown, record: T): [folder: string, record: T] {
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof key)) return [folderNameOf(String(key)), record];
  throw new KindlingError(`folderBy must return a string or a number, not ${kindOf(key)}.`);
}

export function fieldsOf(record: unknown): string[] | undefined {
  const hasFields =
    typeof record === 'object' && record !== null && !Array.isArray(record) && !(record instanceof Date);
  return hasFields ? Object.keys(record) : undefined;
}
