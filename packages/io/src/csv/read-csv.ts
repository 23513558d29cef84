import { lineError } from '../errors.ts';
import { readChunks } from '../text/read-chunks.ts';
import { report, type Reporting } from '../text/text-chunk.ts';
import type { CsvSplit } from './plan-csv.ts';
import { countLines, lineAt, RowScanner } from './row-scanner.ts';

export interface CsvBatch {
  /** The file's name, for messages. */
  file: string;
  rows: Record<string, string>[];
  /** Throws an error that names the row's line, or, when bad lines are skipped, reports it and returns. */
  reject(rowIndex: number, cause: string): void;
  /** The line on which the row begins. Slow at first, so it is meant for errors. */
  lineNumberOf(rowIndex: number): number;
}

export interface CsvReadOptions extends Reporting {
  /** About how much text makes a batch. Default 128 kB. */
  chunkBytes?: number;
}

/** Whole lines, and a way to find the number of the first. */
interface Passage {
  text: string;
  firstLine(): number;
}

/** The rows of a split. Empty rows are passed over; ragged rows and broken quotes are rejected. */
export function* readCsv(split: CsvSplit, options: CsvReadOptions = {}): Generator<CsvBatch> {
  const wanted = new Array<boolean>(split.width).fill(false);
  for (const [, cell] of split.fields) wanted[cell] = true;
  let linesToSkip = split.headLines;
  let unfinished: Passage = { text: '', firstLine: () => 1 };

  function* batchesOf(passage: Passage, isLast: boolean): Generator<CsvBatch> {
    const scanner = new RowScanner(passage.text, split, isLast, wanted);
    linesToSkip = scanner.skipLines(linesToSkip);
    const lineNumberAt = lineNumbers(passage);
    const batch = readBatch(scanner, split, lineNumberAt, (start, cause) =>
      report(lineError(split.file.name, lineNumberAt(start), lineAt(passage.text, start), cause), options),
    );
    unfinished = { text: passage.text.slice(scanner.position), firstLine: () => lineNumberAt(scanner.position) };
    if (batch.rows.length > 0) yield batch;
  }

  for (const chunk of readChunks(split, { chunkBytes: 2 ** 17, ...options, keepLineEnds: true })) {
    const carried = unfinished.text;
    const firstLine = (): number => chunk.lineNumberAt(0) - countLines(carried);
    yield* batchesOf({ text: carried + chunk.text(), firstLine }, false);
  }
  yield* batchesOf(unfinished, true);
}

function readBatch(
  scanner: RowScanner,
  { file, fields, width }: CsvSplit,
  lineNumberAt: (start: number) => number,
  rejectAt: (start: number, cause: string) => void,
): CsvBatch {
  // Rows are copies of one template, which gives them one shape, and makes `__proto__` a field like any other.
  const template = Object.fromEntries(fields.map(([name]) => [name, '']));
  const names = fields.map(([name]) => name);
  const cells = fields.map(([, cell]) => cell);
  const rows: Record<string, string>[] = [];
  const starts: number[] = [];
  while (scanner.next()) {
    const fault = scanner.fault ?? raggedness(scanner, width);
    if (fault !== undefined) rejectAt(scanner.start, fault);
    if (fault !== undefined || scanner.used === 0) continue;
    const row = { ...template };
    for (let field = 0; field < names.length; field++) row[names[field]] = scanner.cells[cells[field]];
    rows.push(row);
    starts.push(scanner.start);
  }
  return {
    file: file.name,
    rows,
    reject: (rowIndex, cause) => rejectAt(starts[rowIndex], cause),
    lineNumberOf: (rowIndex) => lineNumberAt(starts[rowIndex]),
  };
}

/** Empty cells beyond the last column do no harm. */
function raggedness({ count, used }: RowScanner, width: number): string | undefined {
  if (used === 0 || (count >= width && used <= width)) return undefined;
  return `the row has ${count} ${count === 1 ? 'cell' : 'cells'}, but the header has ${width}`;
}

/** Questions come mostly in order, so counting goes on from the last answer. */
function lineNumbers({ text, firstLine }: Passage): (start: number) => number {
  let last: { start: number; line: number } | undefined;
  return (start) => {
    const known = last !== undefined && last.start <= start ? last : { start: 0, line: firstLine() };
    last = { start, line: known.line + countLines(text, known.start, start) };
    return last.line;
  };
}
