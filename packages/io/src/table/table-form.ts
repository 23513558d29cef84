// What CSV, JSON and Parquet each provide. Each is a bundle of its own, which is loaded when such a file is met.
import { findColumn } from '../cells.ts';
import { excerpt, InputError } from '../errors.ts';
import type { InputFile } from '../files/list-files.ts';
import type { SplitOptions } from '../files/split-files.ts';
import type { CellBatch, CellReporting } from './cell-batch.ts';

export type TableFormat = 'csv' | 'json' | 'parquet';

/** What the top of a table says about the rest. */
export interface TableHead {
  /** Where the file names none, they are `_c0`, `_c1` and so on. A field inside another is `user.name`. */
  columns: string[];
  hasHeader: boolean;
  /** Of delimited text. */
  delimiter?: string;
  /** The cells of the first rows, up to 100, whether they fit the columns or not. Empty for Parquet. */
  firstRows: string[][];
  /** A likely reason why these are not the columns that the user expects. */
  doubt?: string;
}

export interface HeadOptions {
  /** One ASCII character. Default: `,`, `;`, `|` or tab, whichever fits. */
  delimiter?: string;
  /** `false` if the first row is a record, or the names for the columns of such a file. */
  header?: boolean | readonly string[];
  notice?(message: string): void;
}

export interface PlanOptions extends HeadOptions, SplitOptions {
  /** Keeps only these, under these names. They are matched as by `findColumn`, and must exist. */
  columns?: readonly string[];
  /** Whether `line` is to give all of a row, in a form that need not read the other columns. */
  wholeRows?: boolean;
}

export interface TableForm<Split = unknown> {
  /** Undefined for a file with no rows at all. */
  readHead(file: InputFile, options: HeadOptions): TableHead | undefined;
  /** The splits of each partition. They are plain data. */
  plan(files: readonly InputFile[], minPartitions: number, options: PlanOptions): Split[][];
  readCells(split: Split, reporting: CellReporting): Iterable<CellBatch>;
}

/** The index in this file of each of the columns. */
export function indexesOf(file: InputFile, head: TableHead, columns: readonly string[]): number[] {
  const indexes = new Map(head.columns.map((name, index) => [name, index]));
  return columns.map((column) => {
    const found = indexes.has(column) ? column : findColumn(head.columns, [column]);
    if (found !== undefined) return indexes.get(found)!;
    const doubt = head.doubt ? ` ${head.doubt}` : '';
    throw new InputError(
      `${file.name} has no column "${excerpt(column)}". Its columns are: ${listOf(head.columns)}.${doubt}`,
    );
  });
}

export function listOf(names: readonly string[]): string {
  const shown = names.slice(0, 120).map(excerpt).join(', ');
  return names.length > 120 ? `${shown}, …` : shown;
}
