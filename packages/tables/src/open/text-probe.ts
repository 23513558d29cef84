import { type FileDescription, findColumn, type TableHead } from 'kindling';
import { type Flags, type Role, roles as usualRoles } from '../columns/roles.ts';
import type { TableOptions } from '../options.ts';
import { LineSample } from './line-sample.ts';
import type { LineForm } from './shape.ts';

/** What a job asks of a file of text. */
export interface Question {
  options: TableOptions;
  flags: Flags;
  roles: readonly Role[];
  form: LineForm;
}

/** The top of a file of text, read both ways: as the job's own lines, and as a table. */
export class TextProbe {
  readonly sample: LineSample;
  private knownHead?: TableHead;

  constructor(
    readonly file: FileDescription,
    readonly question: Question,
  ) {
    this.sample = new LineSample(file, question.form);
  }

  /** The file as delimited text. Plain lines never need it, so they do not load the CSV reader. */
  get head(): TableHead {
    const { delimiter, noHeader } = this.question.options;
    this.knownHead ??= this.file.head('csv', { delimiter, header: !noHeader });
    return this.knownHead ?? { columns: [], hasHeader: true, firstRows: [] };
  }

  /** How many of these cells are usual names of the job's columns. */
  countNames(cells: string[]): number {
    const names = [...this.question.roles, usualRoles.geometry].flatMap((role) => role.names);
    return cells.filter((cell) => cell.length < 40 && findColumn(names, [cell.replaceAll('"', '')])).length;
  }

  /** The same for a line, under any delimiter. */
  countNamesIn(line: string): number {
    return this.countNames(line.split(/[,;|\t]/));
  }

  /** Whether the file is a true header and nothing else, but for titles above it. */
  get isHeaderAlone(): boolean {
    const { lines, headers, records, faults } = this.sample;
    const words = headers.at(-1)?.match(/[\p{L}\d_]+/gu) ?? [];
    const namesColumns = words.length > 0 && this.countNames(words) * 2 >= words.length;
    return (
      namesColumns &&
      records.length + faults.length === 0 &&
      lines.slice(0, -1).every((line) => this.countNamesIn(line) < 2)
    );
  }
}
