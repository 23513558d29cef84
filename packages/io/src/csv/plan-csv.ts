import { InputError } from '../errors.ts';
import type { InputFile } from '../files/list-files.ts';
import { splitFiles, type Split } from '../files/split-files.ts';
import { type HeadOptions, indexesOf, listOf, type PlanOptions } from '../table/table-form.ts';
import { TextFile } from '../text/text-file.ts';
import { readHead, type Head } from './read-head.ts';
import { rowStarts } from './row-starts.ts';

/** Whole rows of one file, with all that is needed to read them. Plain data. */
export interface CsvSplit extends Split, Omit<Head, 'columns' | 'firstRows'> {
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

/** Reads only the top of each file, for a job that picks its columns before it plans. */
export function readCsvHeader(files: readonly InputFile[], options: HeadOptions = {}): CsvHeader {
  return summarize(files.flatMap((file) => readHead(file, options) ?? []));
}

/** Cuts CSV files into partitions of whole rows. Each file has its own header, with the columns in any order. */
export function planCsv(files: readonly InputFile[], minPartitions: number, options: PlanOptions = {}): CsvPlan {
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
    const { delimiter, width, hasHeader, doubt } = head;
    splits.forEach((split, index) => {
      const headLines = index === 0 ? head.headLines : 0;
      const [start, end] = bounds.slice(index, index + 2);
      planned.set(split, { file, start, end, delimiter, width, hasHeader, doubt, headLines, fields });
    });
  }
  const nonEmpty = (splits: Split[]): CsvSplit[] =>
    splits.map((split) => planned.get(split)!).filter(({ start, end }) => start < end);
  return { ...summary, partitions: partitions.map(nonEmpty) };
}

function summarize(heads: Head[]): CsvHeader {
  const { columns = [], delimiter = ',' } = heads.at(0) ?? {};
  return {
    header: columns,
    delimiter,
    decimalComma: delimiter === ';' && heads.every((head) => head.delimiter === ';'),
  };
}

function chosenFields(file: InputFile, head: Head, columns: readonly string[]): CsvSplit['fields'] {
  return indexesOf(file, head, columns).map((cell, index) => [columns[index], cell]);
}

function sameFields(file: InputFile, head: Head, first: InputFile, header: string[]): CsvSplit['fields'] {
  const fields = head.columns.length === header.length ? chosenFields(file, head, header) : [];
  if (new Set(fields.map(([, cell]) => cell)).size === head.columns.length) return fields;
  throw new InputError(
    `${file.name} has other columns than ${first.name}: ${listOf(head.columns)} instead of ${listOf(header)}.`,
  );
}
