import type {
  CellBatch,
  CellOptions,
  Context,
  Data,
  FileDescription,
  Path,
  RDD,
  TableFormat,
  TableHead,
  TextChunk,
} from 'kindling';
import { findColumn } from 'kindling';
import { Columns } from './columns/columns.ts';
import type { Column, Flags, Role } from './columns/roles.ts';
import type { LineForm } from './open/shape.ts';
import type { TableOptions } from './options.ts';
import { parseRows, type Row } from './rows/parse-rows.ts';
import { countRows, readRows, type RowPlan, showLines } from './rows/read-rows.ts';
import type { RowBatch } from './rows/row-batch.ts';

/** What `openTable` has found out. */
export interface Opened {
  path: Path;
  options: TableOptions;
  roles: readonly Role[];
  flags: Flags;
  files: FileDescription[];
  format: TableFormat | LineForm;
  header: boolean | readonly string[];
  firstLines: string[];
}

/** What to read of each row. A column may be in both lists. */
export interface Selection {
  /** The columns to read as text. */
  cells?: readonly Column[];
  /** The columns to read as numbers. A row in which one is missing is left out, and counted in a notice. */
  numbers?: readonly Column[];
  /** At least this many. */
  partitions?: number;
  /** Whether `line` will be called, so that a Parquet file must give all its columns. */
  wholeRows?: boolean;
}

/** An open table: its form, its columns, and two ways to read its rows. Made by {@link openTable}. */
export class Table extends Columns {
  /** `lines` are the job's own, and `csv` is any delimited text. */
  readonly format: 'lines' | TableFormat;
  /** Whether the file itself names the columns. */
  readonly hasHeader: boolean;
  /** Of delimited text. */
  readonly delimiter?: string;
  /** The size of its files on disk. */
  readonly bytes: number;
  /** Up to 100 lines from the top of a text file, below any header, for a job that has lines of its own. */
  readonly firstLines: string[];
  /** Up to 100 rows from the top of delimited text or JSON, with a cell for each column. */
  readonly firstRows: string[][];

  /** @internal */
  constructor(
    private readonly sc: Context,
    private readonly opened: Opened,
    head: TableHead | undefined,
  ) {
    const { path, options, flags, format, files, firstLines } = opened;
    super({
      path: [path].flat().join(),
      head,
      flags,
      rowIds: options.rowIds ?? false,
      onGlobe: options.km ?? false,
      prefersGeometry: format === 'json' || format === 'parquet',
      notice: (message) => sc.notice(message),
    });
    this.format = typeof format === 'string' ? format : 'lines';
    this.hasHeader = head?.hasHeader ?? false;
    this.delimiter = head?.delimiter;
    this.bytes = files.reduce((sum, { size }) => sum + size, 0);
    this.firstLines = firstLines;
    this.firstRows = head?.firstRows ?? [];
  }

  /** A record for each row. When `parse` throws `BadLine`, the error names the file and the line. */
  async parse<T extends Data>(selection: Selection, parse: (row: Row) => T): Promise<RDD<T>> {
    return (await this.batches(selection)).flatMap((batch) => parseRows(batch, parse)).setName('parse');
  }

  /** The rows in batches of bytes, offsets and numbers, for a job that makes no object for each row. */
  async batches({ cells = [], numbers = [], ...reading }: Selection): Promise<RDD<RowBatch>> {
    const chosen = [...cells, ...numbers];
    this.tellGuesses(chosen);
    const columns = [...new Set(chosen.filter(({ kind }) => kind !== 'rowNumber').map(({ name }) => name))];
    const plan: RowPlan = {
      columns,
      cells,
      numbers,
      isDelimited: this.format === 'csv',
      rowsBefore: chosen.some(({ kind }) => kind === 'rowNumber') ? await this.rowsBeforeEachPartition(reading) : [],
    };
    return this.cellBatches({ ...reading, columns })
      .mapPartitions((batches, { partition }) => readRows(batches, plan, partition))
      .setName('rows')
      .showAs(showLines);
  }

  /** The text of a file of the job's own lines, as `sc.textChunks` gives it. */
  chunks({ partitions }: Pick<Selection, 'partitions'> = {}): RDD<TextChunk> {
    const { encoding, skipBadLines } = this.opened.options;
    return this.sc.textChunks(this.opened.path, { encoding, skipBadLines, partitions });
  }

  private cellBatches(reading: Omit<CellOptions, 'format'>): RDD<CellBatch> {
    const { path, format, header, options } = this.opened;
    const { delimiter, encoding, skipBadLines } = options;
    return this.sc
      .cellBatches(path, { format, header, delimiter, encoding, skipBadLines, ...reading })
      .showAs(showLines);
  }

  private async rowsBeforeEachPartition({ partitions }: Selection): Promise<number[]> {
    const batches = this.cellBatches({ partitions, columns: [], skipBadLines: 'quietly' });
    const counts = await batches.mapPartitions(countRows).setName('count rows').collect();
    let sum = 0;
    return counts.map((count) => (sum += count) - count);
  }

  private tellGuesses(chosen: Column[]): void {
    const { path, roles, flags } = this.opened;
    if (this.format === 'lines') return;
    const guesses = roles.flatMap(({ flag }) => {
      const column = flag && chosen.find(({ guessed }) => guessed === flag);
      return column ? `${flags.spell(flag)} ${JSON.stringify(column.name)}` : [];
    });
    if (guesses.length > 0) this.sc.notice(`${path}: reading it with ${guesses.join(' ')}`);

    const named = roles.flatMap((role) => flags.columnsFor(role));
    const isByNumber =
      named.length > 0 && findColumn(this.columns, [...named, ...roles.flatMap(({ names }) => names)]) === undefined;
    if (this.format === 'csv' && this.hasHeader && isByNumber) {
      this.sc.notice(`${path}: the first row was taken as the header. If it is a record, give --no-header.`);
    }
  }
}
