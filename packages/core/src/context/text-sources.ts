// The RDDs that a context reads from text. A path is a file, a folder, a glob, an earlier output, or `-`.
import type { TextChunk } from '@kindling/io';
import type { Layout } from '../model/lineage.ts';
import { type Data, optionalPartitions } from '../rdd/base.ts';
import { type Path, textLayout } from '../rdd/file-layouts.ts';
import type { RDD } from '../rdd/rdd.ts';
import { type Counting, mergeTallies, noticesOn, type Tallies } from '../steps/read-tally.ts';
import { type LineParser, TextStep } from '../steps/source-steps.ts';
import { Sources } from './sources.ts';

export interface ReadOptions {
  /** At least this many. A large input gets more. */
  partitions?: number;
  /** Leaves out malformed lines and says how many, where otherwise the first stops the job. It fails if none is left. */
  skipBadLines?: boolean;
  /** Any name that `TextDecoder` knows, such as `shift_jis`. By default UTF-8, UTF-16 and Windows-1252 are told apart. */
  encoding?: string;
}

export interface LineOptions extends ReadOptions {
  /** Tells a header or title line, which at the top of a file is skipped with a notice. */
  isHeader?: (line: string) => boolean;
}

export abstract class TextSources extends Sources {
  /**
   * The lines of text files, blank ones too, whatever their encoding and line ends. It takes a number of partitions, or options.
   *
   * @example
   * ```ts
   * writeFileSync('poem.txt', 'one\r\ntwo');
   * await sc.textFile('poem.txt').collect(); // => ['one', 'two']
   * ```
   */
  textFile(path: Path, partitions?: number | ReadOptions): RDD<string> {
    return this.text(
      'textFile',
      path,
      typeof partitions === 'object' && partitions ? partitions : { partitions },
      'lines',
    );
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
    return this.text('parseLines', path, options, { parse, isHeader: options.isHeader });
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
    return this.text('textChunks', path, options, 'chunks');
  }

  private text<T>(name: string, path: Path, options: ReadOptions, as: 'chunks' | 'lines' | LineParser<T>): RDD<T> {
    const layoutFor = (counting: Counting): Layout =>
      textLayout(this.driver, path, options, new TextStep(as, counting));
    return this.counted(name, options, layoutFor, options.skipBadLines || as === 'chunks');
  }

  /** @internal A source that, if `counts`, tells the user what it left out. */
  protected counted<T>(
    name: string,
    { partitions, skipBadLines = false }: ReadOptions,
    layoutFor: (counting: Counting) => Layout,
    counts = skipBadLines,
  ): RDD<T> {
    optionalPartitions(partitions);
    const tell = (tallies: Tallies): void => {
      for (const message of noticesOn(tallies, rdd.getNumPartitions())) this.driver.emit({ type: 'notice', message });
    };
    const tallies = counts ? this.driver.accumulator<Tallies>({}, mergeTallies, tell) : undefined;
    const rdd: RDD<T> = this.source(name, () => layoutFor({ skipBadLines, tallies }));
    return rdd;
  }
}
