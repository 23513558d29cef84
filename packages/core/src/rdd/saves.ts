// Actions that write a folder of parts. It appears whole or not at all, and replaces only an earlier result.
import { inputPathsOf, wholeFilesLayout } from './file-layouts.ts';
import { oneToOne } from '../model/lineage.ts';
import { beginFolder } from '../model/remote-files.ts';
import { CsvFormat, type Format, JsonFormat, ObjectFormat, SaveStep, TextFormat } from '../steps/save-steps.ts';
import type { RDD } from './rdd.ts';
import { StatisticActions } from './statistics.ts';

export interface SaveOptions {
  /** Joins the parts, which are still written in parallel, into `part-00000`. */
  oneFile?: boolean;
}

export interface CsvSaveOptions extends SaveOptions {
  /** The header. The default is the fields of the first record, or no header for arrays. */
  columns?: string[];
  delimiter?: string;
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
  saveAsTextFile(path: string, options: SaveOptions = {}): Promise<void> {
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
  async saveAsCsvFile(path: string, { columns, delimiter = ',', oneFile }: CsvSaveOptions = {}): Promise<void> {
    const origin = this.driver.origin('saveAsCsvFile');
    if (!columns) {
      const fields = this.driver.as(origin, () => this.map(fieldsOf));
      [columns] = await this.driver.as(origin, () => fields.takeFirst(1, true));
    }
    const format = new CsvFormat(columns, delimiter, oneFile ? 'first part' : 'each part');
    return this.driver.as(origin, () => this.save('saveAsCsvFile', path, format, { oneFile }));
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
  saveAsJsonFile(path: string, options: SaveOptions = {}): Promise<void> {
    return this.save('saveAsJsonFile', path, new JsonFormat(), options);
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

  private async save(action: string, path: string, format: Format, { oneFile }: SaveOptions): Promise<void> {
    const { node } = this;
    const partitions = this.getNumPartitions();
    const output = beginFolder(this.driver, path, inputPathsOf(node));
    const saved = this.derive(action, [this], () => ({
      partitions,
      dependencies: [oneToOne(node)],
      step: new SaveStep(format),
      dataFor: () => output.staging,
    }));
    try {
      await saved.run();
      output.commit({ oneFile });
    } finally {
      output.abort();
    }
  }
}

export function fieldsOf(record: unknown): string[] | undefined {
  const hasFields =
    typeof record === 'object' && record !== null && !Array.isArray(record) && !(record instanceof Date);
  return hasFields ? Object.keys(record) : undefined;
}
