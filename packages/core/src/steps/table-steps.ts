// The steps that read tables.
import {
  type CellBatch,
  type CellReporting,
  cellsOfLines,
  type LineSplitter,
  readChunks,
  type Split,
  type TableFormat,
} from '@kindling/io';
import type { CsvSplit } from '@kindling/io/csv';
import { flatMap } from 'ix/iterable/operators/flatmap';
import type { Step, StepTask } from '../model/step.ts';
import type { Batches } from '../values/batches.ts';
import { type Counting, progressThrough, ReadTally } from './read-tally.ts';
import { formOf, readers } from './readers.ts';
import { blamingRecord, isBadLine, LINES_CHUNK_BYTES } from './source-steps.ts';

export type CsvRow = Record<string, string>;

/** Where the row that is being parsed stands. Asking is slow, so it is meant for errors. */
export type RowPlace = () => { file: string; lineNumber: number };

/** Reads delimited text as objects, or as the records that a parser makes of them. */
export class CsvStep<T> implements Step<never, unknown, CsvSplit[]> {
  constructor(
    private readonly parse: ((row: CsvRow, place: RowPlace) => T) | undefined,
    private readonly counting: Counting,
  ) {}

  compute(_inputs: unknown, task: StepTask, splits: CsvSplit[]): Batches<unknown> {
    const tally = new ReadTally(task, this.counting, splits);
    return tally.watch(this.read(splits, task, tally.reporting));
  }

  private *read(splits: CsvSplit[], task: StepTask, reporting: CellReporting): Batches<unknown> {
    const { parse } = this;
    for (const split of splits) {
      for (const batch of task.skimmer.skim(readers.csv().readCsv(split, reporting))) {
        if (!parse) {
          yield batch.rows;
          continue;
        }
        let i = 0;
        const place: RowPlace = () => ({ file: split.file.name, lineNumber: batch.lineNumberOf(i) });
        const parseRow = blamingRecord((row: CsvRow) => parse(row, place), task);
        const records: T[] = [];
        for (; i < batch.rows.length; i++) {
          try {
            records.push(parseRow(batch.rows[i]));
          } catch (error) {
            if (!isBadLine(error)) throw error;
            batch.reject(i, error.message);
          }
        }
        yield records;
      }
    }
  }
}

type JsonSplit = Split & { isDocument: boolean };

export class JsonStep implements Step<never, unknown, JsonSplit[]> {
  constructor(
    private readonly bigIntegers: 'bigint' | 'string' | undefined,
    private readonly counting: Counting,
  ) {}

  *compute(_inputs: unknown, task: StepTask, splits: JsonSplit[]): Batches<unknown> {
    const tally = new ReadTally(task, this.counting, splits);
    yield* tally.watch(this.read(splits, task, tally.reporting));
  }

  private read(splits: JsonSplit[], { skimmer }: StepTask, reporting: CellReporting): Batches<unknown> {
    return flatMap((split: JsonSplit) =>
      readers.json().readValues(split, this.bigIntegers, reporting, (batches) => skimmer.skim(batches)),
    )(splits);
  }
}

export class ParquetStep implements Step<never, unknown, Split[]> {
  compute(_inputs: unknown, task: StepTask, splits: Split[]): Batches<unknown> {
    const onRead = progressThrough(splits, task);
    return flatMap((split: Split) => task.skimmer.skim(readers.parquet().readRecords(split as never, { onRead })))(
      splits,
    );
  }
}

/** Reads the chosen cells of a table in any form. */
export class CellStep implements Step<never, CellBatch, Split[]> {
  constructor(
    private readonly format: TableFormat | LineSplitter,
    private readonly columns: readonly string[],
    private readonly counting: Counting,
  ) {}

  compute(_inputs: unknown, task: StepTask, splits: Split[]): Batches<CellBatch> {
    const tally = new ReadTally(task, this.counting, splits);
    return tally.watch(this.read(splits, tally.reporting), ([batch]) => batch.rows);
  }

  private *read(splits: Split[], reporting: CellReporting): Batches<CellBatch> {
    for (const split of splits) for (const batch of this.cellsOf(split, reporting)) yield [batch];
  }

  private *cellsOf(split: Split, reporting: CellReporting): Iterable<CellBatch> {
    const { format, columns } = this;
    if (typeof format === 'string') return yield* formOf(format).readCells(split, reporting);
    for (const chunk of readChunks(split, { ...reporting, chunkBytes: LINES_CHUNK_BYTES }))
      yield* cellsOfLines(chunk, format, columns, reporting);
  }
}
