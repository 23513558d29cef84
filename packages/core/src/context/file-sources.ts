// The RDDs that a context reads from files. A path is a file, a folder, a glob, a .gz, an earlier output, or `-`.
import type { TextChunk } from '@kindling/io';
import { csvLayout, type CsvShape, type Path, tableHeader, textLayout, wholeFilesLayout } from '../rdd/file-layouts.ts';
import { type Data, optionalPartitions } from '../rdd/base.ts';
import type { RDD } from '../rdd/rdd.ts';
import type { Accumulator } from '../shared/accumulator.ts';
import {
  type CsvRow,
  CsvStep,
  mergeSkippedLines,
  parseJsonLine,
  type RowPlace,
  type SkippedLines,
  TextStep,
} from '../steps/source-steps.ts';
import type { Step } from '../model/step.ts';
import { Sources } from './sources.ts';

export interface ReadOptions {
  /** At least this many. A large input gets more. */
  partitions?: number;
  /** Leaves out malformed lines, and says how many, where otherwise the first one stops the job. */
  skipBadLines?: boolean;
}

export interface LineOptions extends ReadOptions {
  /** Tells a header or title line, which at the top of a file is skipped with a notice. */
  isHeader?: (line: string) => boolean;
}

export interface CsvOptions extends ReadOptions, CsvShape {}

export interface CsvHeader {
  header: string[];
  delimiter: string;
  /** Whether `1,5` in a cell means one and a half. Give it to `parseDecimal`. */
  decimalComma: boolean;
}

export abstract class FileSources extends Sources {
  /**
   * The lines of text files, blank ones too, whatever their encoding and line ends.
   *
   * @example
   * ```ts
   * writeFileSync('poem.txt', 'one\r\ntwo');
   * await sc.textFile('poem.txt').collect(); // => ['one', 'two']
   * ```
   */
  textFile(path: Path, partitions?: number): RDD<string> {
    return this.text('textFile', path, partitions, new TextStep('lines'));
  }

  /**
   * A record for each line that is not blank. When `parse` throws `BadLine`, the error names the file and the line.
   *
   * @example
   * ```ts
   * writeFileSync('ages.txt', '31\n\nold\n7\n');
   * const parseAge = (line: string) => {
   *   if (!/^\d+$/.test(line)) throw new BadLine('expected a whole number');
   *   return Number(line);
   * };
   * await sc.parseLines('ages.txt', parseAge, { skipBadLines: true }).collect(); // => [31, 7]
   * ```
   */
  parseLines<T extends Data>(path: Path, parse: (line: string) => T, options: LineOptions = {}): RDD<T> {
    const step = new TextStep({ parse, isHeader: options.isHeader }, this.skippedLines(options));
    return this.text('parseLines', path, options.partitions, step);
  }

  /**
   * Text as chunks of bytes, for a parser that makes no strings. A chunk is valid until the next is read.
   *
   * @example
   * ```ts
   * writeFileSync('poem.txt', 'one\r\ntwo');
   * await sc.textChunks('poem.txt').map((chunk) => chunk.bytes.length).sum(); // => 8
   * ```
   */
  textChunks(path: Path, options: ReadOptions = {}): RDD<TextChunk> {
    return this.text('textChunks', path, options.partitions, new TextStep('chunks', this.skippedLines(options)));
  }

  /**
   * The values of JSON Lines files.
   *
   * @example
   * ```ts
   * writeFileSync('posts.jsonl', '{"likes": 2}\n{"likes": 5}\n');
   * await sc.jsonFile<{ likes: number }>('posts.jsonl').map((post) => post.likes).sum(); // => 7
   * ```
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as JSON.parse
  jsonFile<T = any>(path: Path, options: ReadOptions = {}): RDD<T> {
    return this.driver.as('jsonFile', () => this.parseLines(path, parseJsonLine, options)) as RDD<T>;
  }

  /**
   * The rows of a table with a header, each as an object of strings.
   *
   * @example
   * ```ts
   * writeFileSync('towns.csv', 'name;homes\nEly;9\n');
   * await sc.csvFile('towns.csv').collect(); // => [{ name: 'Ely', homes: '9' }]
   * ```
   */
  csvFile(path: Path, options: CsvOptions = {}): RDD<CsvRow> {
    return this.table('csvFile', path, options, new CsvStep(undefined, this.skippedLines(options)));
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
    return this.table('parseCsv', path, options, new CsvStep(parse, this.skippedLines(options)));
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
  async csvHeader(path: Path, { delimiter }: { delimiter?: string } = {}): Promise<CsvHeader> {
    return tableHeader(this.driver, path, delimiter);
  }

  /**
   * A pair of name and text for each file. The text is decoded as for `textFile`, and each line ends in `\n`.
   *
   * @example
   * ```ts
   * writeFileSync('poem.txt', 'one\ntwo\n');
   * await sc.wholeTextFiles('po*.txt').collect(); // => [['poem.txt', 'one\ntwo\n']]
   * ```
   */
  wholeTextFiles(path: Path, partitions?: number): RDD<[name: string, text: string]> {
    const count = optionalPartitions(partitions) ?? this.driver.defaultPartitions;
    return this.source('wholeTextFiles', () => wholeFilesLayout(this.driver, path, 'text', count));
  }

  /**
   * A pair of name and bytes for each file. A gzip file is unzipped.
   *
   * @example
   * ```ts
   * writeFileSync('three.bin', Uint8Array.of(0, 1, 2));
   * await sc.binaryFiles('three.bin').mapValues((bytes) => bytes.length).collect(); // => [['three.bin', 3]]
   * ```
   */
  binaryFiles(path: Path, partitions?: number): RDD<[name: string, bytes: Buffer]> {
    const count = optionalPartitions(partitions) ?? this.driver.defaultPartitions;
    return this.source('binaryFiles', () => wholeFilesLayout(this.driver, path, 'bytes', count));
  }

  /**
   * `binaryFiles` for files too large to hold: each is a partition, of pieces of a megabyte in order.
   *
   * @example
   * ```ts
   * writeFileSync('large.bin', new Uint8Array(2 ** 20 + 5));
   * await sc.binaryChunks('large.bin').map(([name, bytes]) => bytes.length).collect(); // => [2 ** 20, 5]
   * ```
   */
  binaryChunks(path: Path): RDD<[name: string, bytes: Buffer]> {
    return this.source('binaryChunks', () => wholeFilesLayout(this.driver, path, 'pieces'));
  }

  /**
   * The records that `saveAsObjectFile` or `checkpoint` wrote, with a partition for each part unless fewer are asked for.
   *
   * @example
   * ```ts
   * await sc.parallelize([new Date(0)]).saveAsObjectFile('dates');
   * await sc.objectFile<Date>('dates').collect(); // => [new Date(0)]
   * ```
   */
  objectFile<T = unknown>(path: Path, partitions?: number): RDD<T> {
    optionalPartitions(partitions);
    return this.source('objectFile', () => wholeFilesLayout(this.driver, path, 'objects', partitions));
  }

  private text<T>(name: string, path: Path, partitions: number | undefined, step: Step): RDD<T> {
    optionalPartitions(partitions);
    return this.source(name, () => textLayout(this.driver, path, partitions, step));
  }

  private table<T>(name: string, path: Path, shape: CsvShape, step: Step): RDD<T> {
    optionalPartitions(shape.partitions);
    return this.source(name, () => csvLayout(this.driver, path, shape, step));
  }

  private skippedLines({ skipBadLines }: ReadOptions): Accumulator<SkippedLines> | undefined {
    if (!skipBadLines) return undefined;
    return this.driver.accumulator<SkippedLines>({}, mergeSkippedLines, (skipped) => {
      const partitions = Object.values(skipped);
      const count = partitions.reduce((sum, partition) => sum + partition.count, 0);
      if (count === 0) return;
      const message = `Left out ${count} bad ${count === 1 ? 'line' : 'lines'}. The first: ${partitions[0].first}`;
      this.driver.emit({ type: 'notice', message });
    });
  }
}
