// The steps with no inputs, which read what the driver has set aside for their partition.
import {
  BadLine,
  chunksOf,
  type InputError,
  type InputFile,
  parseLines,
  readBytes,
  readChunks,
  type Reporting,
  type Split,
  type TextChunk,
} from '@kindling/io';
import type { CsvSplit } from '@kindling/io/csv';
import { map } from 'ix/iterable/operators/map';
import type { Accumulator } from '../shared/accumulator.ts';
import { type Batches, generateBatches } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { decodeFrame } from '../values/frames.ts';
import { readObjectFile } from '../values/object-file.ts';

export class FramesStep implements Step<never, unknown, Uint8Array[]> {
  compute(_inputs: unknown, _task: StepTask, frames: Uint8Array[]): Batches<unknown> {
    return map((frame: Uint8Array) => decodeFrame(frame))(frames);
  }
}

export class RangeStep implements Step<never, number, [from: number, to: number]> {
  constructor(
    private readonly start: number,
    private readonly step: number,
  ) {}

  compute(_inputs: unknown, _task: StepTask, [from, to]: [number, number]): Batches<number> {
    return generateBatches(to - from, (i) => this.start + (from + i) * this.step);
  }
}

/** The lines that each partition left out. By partition, so that reading one again does not count them twice. */
export type SkippedLines = Record<number, { count: number; first: string }>;

export function mergeSkippedLines(a: SkippedLines, b: SkippedLines): SkippedLines {
  return Object.assign(a, b);
}

function reportingFor(task: StepTask, skipped?: Accumulator<SkippedLines>): Reporting {
  let count = 0;
  let first: string | undefined;
  const onBadLine = (error: InputError): void =>
    skipped!.add({ [task.partition]: { count: ++count, first: (first ??= error.message) } });
  return { notice: task.notice, onBadLine: skipped && onBadLine };
}

/** Small enough that the strings of a chunk are garbage before the collector first looks at them. */
const LINES_CHUNK_BYTES = 64 * 1024;

export interface LineParser<T> {
  parse: (line: string) => T;
  isHeader?: (line: string) => boolean;
}

/** Reads text as whole chunks, as lines, or as the records that a parser makes of the lines. */
export class TextStep<T> implements Step<never, unknown, Split[]> {
  constructor(
    private readonly as: 'chunks' | 'lines' | LineParser<T>,
    private readonly skipped?: Accumulator<SkippedLines>,
  ) {}

  *compute(_inputs: unknown, task: StepTask, splits: Split[]): Batches<unknown> {
    const chunkBytes = this.as === 'chunks' ? undefined : LINES_CHUNK_BYTES;
    const options = { ...reportingFor(task, this.skipped), chunkBytes };
    for (const split of splits) for (const chunk of readChunks(split, options)) yield this.batchOf(chunk, task);
  }

  private batchOf(chunk: TextChunk, task: StepTask): unknown[] {
    if (this.as === 'chunks') return [chunk];
    if (this.as === 'lines') return chunk.lines();
    return parseLines(chunk, blamingRecord(this.as.parse, task), this.as.isHeader);
  }
}

const isBadLine = (error: unknown): error is BadLine => error instanceof Error && error.name === 'BadLine';

function blamingRecord<R, T>(parse: (record: R) => T, task: StepTask): (record: R) => T {
  return (record) => {
    try {
      return parse(record);
    } catch (error) {
      throw isBadLine(error) ? error : task.failure(error, record);
    }
  };
}

export function parseJsonLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch (error) {
    throw new BadLine(`expected one JSON value on each line (${(error as Error).message})`);
  }
}

export type CsvRow = Record<string, string>;

/** Where the row that is being parsed stands. Asking is slow, so it is meant for errors. */
export type RowPlace = () => { file: string; lineNumber: number };

export class CsvStep<T> implements Step<never, unknown, CsvSplit[]> {
  constructor(
    private readonly parse?: (row: CsvRow, place: RowPlace) => T,
    private readonly skipped?: Accumulator<SkippedLines>,
  ) {}

  async compute(_inputs: unknown, task: StepTask, splits: CsvSplit[]): Promise<Batches<unknown>> {
    return this.read(await import('@kindling/io/csv'), task, splits);
  }

  private *read({ readCsv }: typeof import('@kindling/io/csv'), task: StepTask, splits: CsvSplit[]): Batches<unknown> {
    const reporting = reportingFor(task, this.skipped);
    const { parse } = this;
    for (const split of splits) {
      for (const batch of readCsv(split, reporting)) {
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

export type WholeFileForm = 'text' | 'bytes' | 'pieces' | 'objects';

/** Reads files that cannot be split. */
export class WholeFilesStep implements Step<never, unknown, InputFile[]> {
  constructor(private readonly as: WholeFileForm) {}

  *compute(_inputs: unknown, task: StepTask, files: InputFile[]): Batches<unknown> {
    for (const file of files) {
      if (this.as === 'objects') yield* readObjectFile(readBytes(file), file.name);
      else if (this.as === 'pieces') for (const piece of readBytes(file)) yield [[file.name, Buffer.from(piece)]];
      else yield [[file.name, this.as === 'text' ? wholeText(file, task) : wholeBytes(file)]];
    }
  }
}

function wholeText(file: InputFile, { notice }: StepTask): string {
  return Array.from(chunksOf(readBytes(file), file.name, { notice }), (chunk) => chunk.text()).join('');
}

function wholeBytes(file: InputFile): Buffer {
  return Buffer.concat(Array.from(readBytes(file), (piece) => Buffer.from(piece)));
}
