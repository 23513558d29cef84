// A Parquet file as a table of cells, or as the records of an RDD.
import type { SchemaTree } from 'hyparquet';
import { isListLike, isMapLike } from 'hyparquet/src/schema.js';
import { formatRow } from '../cells.ts';
import type { InputFile } from '../files/list-files.ts';
import { type Split, splitFiles } from '../files/split-files.ts';
import { rowMaker } from '../table/row-maker.ts';
import { type RowSource, stringBatches } from '../table/string-cells.ts';
import { indexesOf, type PlanOptions, type TableForm, type TableHead } from '../table/table-form.ts';
import { cellOf, type FieldPath, valueAt } from '../table/value-cells.ts';
import type { Reporting } from '../text/text-chunk.ts';
import { ParquetFile } from './parquet-file.ts';
import { ColumnCursor } from './read-column.ts';

export interface ParquetSplit extends Split {
  /** The columns to give, each with the path to its value. */
  fields: [name: string, path: FieldPath][];
  wholeRows: boolean;
}

const BATCH_ROWS = 1024;

/** A struct's fields are columns of their own. */
function pathsIn(node: SchemaTree): FieldPath[] {
  const isStruct =
    node.children.length > 0 && !isListLike(node) && !isMapLike(node) && node.element.repetition_type !== 'REPEATED';
  return isStruct ? node.children.flatMap(pathsIn) : [node.path];
}

function headOf(paths: FieldPath[]): TableHead {
  return { columns: paths.map((path) => path.join('.')), hasHeader: true, firstRows: [] };
}

function plan(files: readonly InputFile[], minPartitions: number, options: PlanOptions): ParquetSplit[][] {
  const chosen = new Map<InputFile, ParquetSplit['fields']>();
  const filled = files.filter(({ size }) => size > 0);
  for (const file of filled) {
    const { children } = ParquetFile.of(file).schema;
    const topLevel = children.map(({ path }) => path);
    const paths = [...topLevel, ...children.flatMap(pathsIn).filter((path) => path.length > 1)];
    const names = options.columns ?? headOf(topLevel).columns;
    chosen.set(
      file,
      indexesOf(file, headOf(paths), names).map((index, i) => [names[i], paths[index]]),
    );
  }
  const { wholeRows = false } = options;
  return splitFiles(filled, minPartitions, options).map((splits) =>
    splits.map((split) => ({ ...split, fields: chosen.get(split.file)!, wholeRows })),
  );
}

/** The values at these paths, column by column, for about a thousand rows at a time. */
function* batchesOf(
  split: Split,
  paths: FieldPath[],
  { onRead }: Reporting,
): Generator<{ rows: number; rowsBefore: number; columns: unknown[][] }> {
  const parquet = ParquetFile.of(split.file);
  const needed = parquet.schema.children.filter(({ path: [name] }) => paths.some((path) => path[0] === name));
  const sources = paths.map((path) => needed.findIndex(({ path: [name] }) => name === path[0]));
  const groups = parquet.groupsIn(split);
  const allRows = groups.reduce((sum, { group }) => sum + Number(group.num_rows), 0);
  for (const { group, rowsBefore } of groups) {
    const cursors = needed.map((column) => new ColumnCursor(parquet, group, column));
    for (let done = 0; done < Number(group.num_rows); done += BATCH_ROWS) {
      const rows = Math.min(BATCH_ROWS, Number(group.num_rows) - done);
      const read = cursors.map((cursor) => {
        const values = new Array<unknown>(rows);
        for (let row = 0; row < rows; row++) values[row] = cursor.next();
        return values;
      });
      const columns = paths.map((path, i) =>
        path.length === 1 ? read[sources[i]] : read[sources[i]].map((value) => valueAt(value, path, 1)),
      );
      onRead?.(((split.end - split.start) * rows) / allRows);
      yield { rows, rowsBefore: rowsBefore + done, columns };
    }
  }
}

export const form: TableForm<ParquetSplit> = {
  readHead: (file) => (file.size === 0 ? undefined : headOf(ParquetFile.of(file).schema.children.flatMap(pathsIn))),
  plan,

  *readCells(split, reporting) {
    const chosen = split.fields.map(([, path]) => path);
    const all = split.wholeRows ? ParquetFile.of(split.file).schema.children.flatMap(pathsIn) : [];
    for (const { rows, rowsBefore, columns } of batchesOf(split, [...chosen, ...all], reporting)) {
      const shown = split.wholeRows ? columns.slice(chosen.length) : columns;
      const source: RowSource = {
        file: split.file.name,
        count: rows,
        unit: 'row',
        addCells(row, cells) {
          for (let column = 0; column < chosen.length; column++) cells.push(cellOf(columns[column][row]));
          return true;
        },
        line: (row) => formatRow(shown.map((values) => cellOf(values[row]).replace(/[\r\n]+/g, ' '))),
        lineNumber: (row) => rowsBefore + row + 1,
      };
      yield* stringBatches(source, chosen.length, reporting);
    }
  },
};

/** The rows of a split as objects. */
export function* readRecords(split: ParquetSplit, reporting: Reporting): Generator<object[]> {
  const names = split.fields.map(([name]) => name);
  const { bigintColumns } = ParquetFile.of(split.file);
  const staysBig = split.fields.map(([, path]) => bigintColumns.includes(path[0]));
  const makeRow = rowMaker(names, (columns: unknown[][], row, i) => ownValue(columns[i][row], staysBig[i]));
  for (const { rows, columns } of batchesOf(
    split,
    split.fields.map(([, path]) => path),
    reporting,
  )) {
    const records = new Array<object>(rows);
    for (let row = 0; row < rows; row++) records[row] = makeRow(columns, row);
    yield records;
  }
}

/** Most writers store every whole number in 64 bits, so it becomes a `number` where that loses nothing. */
function ownValue(value: unknown, staysBig: boolean): unknown {
  if (typeof value === 'bigint') return !staysBig && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value !== 'object' || value === null) return value ?? null;
  // Rows may share a value of the column's dictionary, and each must own its copy.
  if (value instanceof Date) return new Date(value);
  if (value instanceof Uint8Array) return Uint8Array.from(value);
  if (Array.isArray(value)) return value.map((item) => ownValue(item, staysBig));
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, ownValue(inner, staysBig)]));
}
