// The steps with no inputs, which read what the driver has set aside for their partition.
import {
  type BadLine,
  chunksOf,
  type InputFile,
  parseLines,
  readBytes,
  readChunks,
  type Reporting,
  type Split,
  type TextChunk,
} from '@kindling/io';
import { type Batches, generateBatches } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { decodeFrame } from '../values/frames.ts';
import { readObjectFile } from '../values/object-file.ts';
import { type Counting, progressThrough, ReadTally } from './read-tally.ts';

export class FramesStep implements Step<never, unknown, Uint8Array[]> {
  *compute(_inputs: unknown, task: StepTask, frames: Uint8Array[]): Batches<unknown> {
    for (const [index, frame] of task.skimmer.skim(frames.entries())) {
      task.progress((index + 1) / frames.length);
      yield decodeFrame(frame);
    }
  }
}

export class RangeStep implements Step<never, number, [from: number, to: number]> {
  constructor(
    private readonly start: number,
    private readonly step: number,
  ) {}

  *compute(_inputs: unknown, task: StepTask, [from, to]: [number, number]): Batches<number> {
    let made = 0;
    for (const batch of task.skimmer.skim(generateBatches(to - from, (i) => this.start + (from + i) * this.step))) {
      task.progress((made += batch.length) / (to - from));
      yield batch;
    }
  }
}

/** Small enough that the strings of a chunk are garbage before the collector first looks at them. */
export const LINES_CHUNK_BYTES = 64 * 1024;

export interface LineParser<T> {
  parse: (line: string) => T;
  isHeader?: (line: string) => boolean;
}

/** Reads text as whole chunks, as lines, or as the records that a parser makes of the lines. */
export class TextStep<T> implements Step<never, unknown, Split[]> {
  constructor(
    private readonly as: 'chunks' | 'lines' | LineParser<T>,
    private readonly counting: Counting = { skipBadLines: false },
  ) {}

  compute(_inputs: unknown, task: StepTask, splits: Split[]): Batches<unknown> {
    const tally = new ReadTally(task, this.counting, splits);
    const linesIn = ([chunk]: unknown[]): number => (chunk as TextChunk).lines().filter((line) => line.trim()).length;
    return tally.watch(this.read(splits, task, tally.reporting), this.as === 'chunks' ? linesIn : undefined);
  }

  private *read(splits: Split[], task: StepTask, reporting: Reporting): Batches<unknown> {
    const options = { ...reporting, chunkBytes: this.as === 'chunks' ? undefined : LINES_CHUNK_BYTES };
    for (const split of splits)
      for (const chunk of task.skimmer.skim(readChunks(split, options))) yield this.batchOf(chunk, task);
  }

  private batchOf(chunk: TextChunk, task: StepTask): unknown[] {
    if (this.as === 'chunks') return [chunk];
    if (this.as === 'lines') return chunk.lines();
    return parseLines(chunk, blamingRecord(this.as.parse, task), this.as.isHeader);
  }
}

export const isBadLine = (error: unknown): error is BadLine => error instanceof Error && error.name === 'BadLine';

export function blamingRecord<R, T>(parse: (record: R) => T, task: StepTask): (record: R) => T {
  return (record) => {
    try {
      return parse(record);
    } catch (error) {
      throw isBadLine(error) ? error : task.failure(error, record);
    }
  };
}

export type WholeFileForm = 'text' | 'bytes' | 'pieces' | 'objects';

/** Reads files that cannot be split. */
export class WholeFilesStep implements Step<never, unknown, InputFile[]> {
  constructor(private readonly as: WholeFileForm) {}

  *compute(_inputs: unknown, task: StepTask, files: InputFile[]): Batches<unknown> {
    const onRead = progressThrough(
      files.map(({ size }) => ({ start: 0, end: size })),
      task,
    );
    for (const file of files) {
      const pieces = readBytes(file, onRead);
      if (this.as === 'objects') yield* readObjectFile(pieces, file.name);
      else if (this.as === 'pieces') for (const piece of pieces) yield [[file.name, Buffer.from(piece)]];
      else yield [[file.name, this.as === 'text' ? wholeText(pieces, file.name, task) : wholeBytes(pieces)]];
    }
  }
}

function wholeText(pieces: Iterable<Uint8Array>, name: string, { notice }: StepTask): string {
  const chunks = chunksOf(pieces, name, { notice, keepLineEnds: true, endLastLine: false });
  return Array.from(chunks, (chunk) => chunk.text()).join('');
}

function wholeBytes(pieces: Iterable<Uint8Array>): Buffer {
  return Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
}
