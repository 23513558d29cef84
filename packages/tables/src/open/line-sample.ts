import type { FileDescription } from 'kindling';
import type { LineForm } from './shape.ts';

/** As in the reader of lines: with more than this many, none is a header. */
const MOST_HEADER_LINES = 10;

interface Fault {
  line: string;
  lineNumber: number;
  cause: string;
}

/** How the first lines of a file fare when they are read as a job's own. */
export class LineSample {
  /** Those that are not blank. */
  readonly lines: string[];
  /** The titles and header at the top. */
  readonly headers: string[];
  /** The lines that are records. */
  readonly records: string[] = [];
  readonly faults: Fault[] = [];
  /** The first bad line or, if there is none, why the first header is not a record. */
  readonly firstFault?: Fault;

  constructor(file: FileDescription, form: LineForm) {
    const numbered = file
      .firstLines()
      .map((line, index) => ({ line, lineNumber: index + 1 }))
      .filter(({ line }) => line.trim() !== '');
    this.lines = numbered.map(({ line }) => line);
    const firstOther = this.lines.findIndex((line) => !form.isHeader?.(line));
    const headerLines = firstOther < 0 ? this.lines.length : firstOther;
    this.headers = this.lines.slice(0, headerLines > MOST_HEADER_LINES ? 0 : headerLines);
    let headerFault: Fault | undefined;
    for (const [index, { line, lineNumber }] of numbered.entries()) {
      const isHeader = index < this.headers.length;
      try {
        if (form.split(line) !== undefined && !isHeader) this.records.push(line);
      } catch (error) {
        if (!(error instanceof Error && error.name === 'BadLine')) throw error;
        if (isHeader) headerFault ??= { line, lineNumber, cause: error.message };
        else this.faults.push({ line, lineNumber, cause: error.message });
      }
    }
    this.firstFault = this.faults.at(0) ?? headerFault;
  }

  get mostlyFits(): boolean {
    return this.records.length > 0 && this.records.length >= this.faults.length;
  }
}
