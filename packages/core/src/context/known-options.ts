// The options of each method, for the notice about one that is misspelt. The compiler checks each list against its type.
import type { ContextOptions } from '../model/settings.ts';
import type { RDD } from '../rdd/rdd.ts';
import type { BaseContext } from './context.ts';

export interface KnownOptions {
  /** Which argument holds them, from 0. */
  at: number;
  names: Record<string, true>;
  /** What may stand in their place. */
  orElse?: 'number' | 'string';
}

type Methods = BaseContext & RDD<unknown>;
type Argument<Name extends keyof Methods, At extends number> = Methods[Name] extends (...args: infer A) => unknown
  ? A[At]
  : never;

function optionsOf<Name extends keyof Methods, At extends number>(
  name: Name,
  at: At,
  names: Record<keyof Exclude<Argument<Name, At>, string | number | undefined>, true>,
  orElse?: KnownOptions['orElse'],
): [string, KnownOptions] {
  return [name as string, { at, names, orElse }];
}

export const CONTEXT_OPTIONS: Record<keyof ContextOptions, true> = {
  master: true,
  partitions: true,
  memory: true,
  retries: true,
  profile: true,
  conf: true,
};

const READ = { partitions: true, skipBadLines: true, encoding: true } as const;
const CSV = { ...READ, delimiter: true, header: true, columns: true } as const;
const SAVE = { oneFile: true, compression: true, folderBy: true } as const;

export const KNOWN_OPTIONS = new Map([
  optionsOf('accumulator', 1, { name: true, merge: true }, 'string'),
  optionsOf('mapAsync', 1, { concurrency: true }),
  optionsOf('mapReduce', 0, { map: true, combine: true, reduce: true, partitions: true }),
  optionsOf('textFile', 1, READ, 'number'),
  optionsOf('textChunks', 1, READ),
  optionsOf('parseLines', 2, { ...READ, isHeader: true }),
  optionsOf('jsonFile', 1, { ...READ, bigIntegers: true, elements: true }),
  optionsOf('parquetFile', 1, { columns: true, partitions: true }),
  optionsOf('csvFile', 1, CSV),
  optionsOf('parseCsv', 2, CSV),
  optionsOf('csvHeader', 1, { delimiter: true, header: true, encoding: true }),
  optionsOf('saveAsTextFile', 1, SAVE),
  optionsOf('saveAsJsonFile', 1, SAVE),
  optionsOf('saveAsCsvFile', 1, { ...SAVE, columns: true, delimiter: true, guardFormulas: true }),
  optionsOf('saveAsParquetFile', 1, SAVE),
]);
