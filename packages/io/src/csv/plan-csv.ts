import { findColumn } from '../cells.ts';
import { excerpt, InputError } from '../errors.ts';
import type { InputFile } from '../files/list-files.ts';
import { splitFiles, type Split, type SplitOptions } from '../files/split-files.ts';
import { TextFile } from '../text/text-file.ts';
import { readHead, type Head, type HeadOptions } from './read-head.ts';
import type { Dialect } from './row-scanner.ts';
import { rowStarts } from './row-starts.ts';

/** Whole rows of one file, with all that is needed to read them. Plain data. */
export interface CsvSplit extends Split, Dialect {
  /** The titles and header that this split begins with. */
  headLines: number;
  /** The fields of a row, each with the index of its cell. */
  fields: [name: string, cell: number][];
}

export interface CsvHeader {
  /** All the first file's columns, whatever `columns` keeps. Empty when there are no rows at all. */
  header: string[];
  delimiter: string;
  /** Whether a comma in a number is its decimal point: true beside `;`. */
  decimalComma: boolean;
}

export interface CsvPlan extends CsvHeader {
  partitions: CsvSplit[][];
}

export interface CsvOptions extends HeadOptions, SplitOptions {
  /** Keeps only these, under these names. They are matched as by `findColumn`, and must exist. */
  columns?: readonly string[];
}

/** Reads only the top of each file, for a job that picks its columns before it plans. */
export function readCsvHeader(files: readonly InputFile[], options: HeadOptions = {}): CsvHeader {
  return summarize(files.flatMap((file) => readHead(file, options) ?? []));
}

/** Cuts CSV files into partitions of whole rows. Each file has its own header, with the columns in any order. */
export function planCsv(files: readonly InputFile[], minPartitions: number, options: CsvOptions = {}): CsvPlan {
  // Copied, so that a file that is listed twice has two entries.
  const heads = new Map<InputFile, Head>();
  for (const file of files) {
    const head = readHead(file, options);
    if (head !== undefined) heads.set({ ...file }, head);
  }
  const summary = summarize([...heads.values()]);
  const partitions = splitFiles([...heads.keys()], minPartitions, options);
  const splitsOf = new Map([...heads.keys()].map((file) => [file, [] as Split[]]));
  for (const split of partitions.flat()) splitsOf.get(split.file)!.push(split);

  const [first] = heads.keys();
  const planned = new Map<Split, CsvSplit>();
  for (const [file, splits] of splitsOf) {
    const head = heads.get(file)!;
    const fields = options.columns
      ? chosenFields(file, head, options.columns)
      : sameFields(file, head, first, summary.header);
    const cuts = splits.slice(1).map(({ start }) => start);
    const bounds = [0, ...(cuts.length > 0 ? rowStarts(TextFile.of(file), head, cuts) : []), file.size];
    const { delimiter, width } = head;
    splits.forEach((split, index) => {
      const headLines = index === 0 ? head.headLines : 0;
      planned.set(split, { file, start: bounds[index], end: bounds[index + 1], delimiter, width, headLines, fields });
    });
  }
  const nonEmpty = (splits: Split[]): CsvSplit[] =>
    splits.map((split) => planned.get(split)!).filter(({ start, end }) => start < end);
  return { ...summary, partitions: partitions.map(nonEmpty) };
}

function summarize(heads: Head[]): CsvHeader {
  const { names = [], delimiter = ',' } = heads.at(0) ?? {};
  return { header: names, delimiter, decimalComma: delimiter === ';' && heads.every((head) => head.delimiter === ';') };
}

function chosenFields(file: InputFile, { names }: Head, columns: readonly string[]): CsvSplit['fields'] {
  const indexes = new Map(names.map((name, index) => [name, index]));
  return columns.map((column) => {
    const found = indexes.has(column) ? column : findColumn(names, [column]);
    if (found !== undefined) return [column, indexes.get(found)!];
    throw new InputError(`${file.name} has no column "${excerpt(column)}". Its columns are: ${listOf(names)}.`);
  });
}

function sameFields(file: InputFile, head: Head, first: InputFile, header: string[]): CsvSplit['fields'] {
  const fields = head.names.length === header.length ? chosenFields(file, head, header) : [];
  if (new Set(fields.map(([, cell]) => cell)).size === head.names.length) return fields;
  throw new InputError(
    `${file.name} has other columns than ${first.name}: ${listOf(head.names)} instead of ${listOf(header)}.`,
  );
}

function listOf(names: string[]): string {
  const shown = names.slice(0, 120).map(excerpt).join(', ');
  return names.length > 120 ? `${shown}, …` : shown;
}
