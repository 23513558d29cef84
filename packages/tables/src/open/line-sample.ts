import type { FileDescription } from 'kindling';
import type { LineForm } from './shape.ts';

/** As in the reader of lines: with more than this many, none is a header. */
const MOST_HEADER_LINES = 10;

/** How the first lines of a file fare when they are read as a job's own. */
export class LineSample {
  /** Those that are not blank. */
  readonly lines: string[];
  /** The titles and header at the top. */
  readonly headers: string[];
  /** The lines that are records. */
  readonly records: string[] = [];
  readonly faults: { line: string; lineNumber: number; cause: string }[] = [];

  constructor(file: FileDescription, form: LineForm) {
    const numbered = file
      .firstLines()
      .map((line, index) => ({ line, lineNumber: index + 1 }))
      .filter(({ line }) => line.trim() !== '');
    this.lines = numbered.map(({ line }) => line);
    const firstOther = this.lines.findIndex((line) => !form.isHeader?.(line));
    const headerLines = firstOther < 0 ? this.lines.length : firstOther;
    this.headers = this.lines.slice(0, headerLines > MOST_HEADER_LINES ? 0 : headerLines);
    for (const { line, lineNumber } of numbered.slice(this.headers.length)) {
      try {
        if (form.split(line) !== undefined) this.records.push(line);
      } catch (error) {
        if (!(error instanceof Error && error.name === 'BadLine')) throw error;
        const limit = lineNumber === numbered[0].lineNumber && headerLines > MOST_HEADER_LINES && firstOther > 0;
        const cause = limit ? `${error.message} (the limit for title lines is ${MOST_HEADER_LINES})` : error.message;
        this.faults.push({ line, lineNumber, cause });
      }
    }
  }

  get mostlyFits(): boolean {
    return this.records.length > 0 && this.records.length >= this.faults.length;
  }

  /** A tab or bar that cuts every record into the same number of columns, more than the job's lines have. */
  extraColumns(expected: number): { delimiter: string; columns: number } | undefined {
    for (const delimiter of this.records.length > 1 ? ['\t', '|'] : []) {
      const [columns, ...others] = new Set(this.records.map((line) => line.trim().split(delimiter).length));
      if (others.length === 0 && columns > (delimiter === '|' ? 1 : expected)) return { delimiter, columns };
    }
    return undefined;
  }
}
