// Decides whether a file of text is a job's own lines or a table.
import { type FileDescription, findColumn, InputError, parseDecimal, type TableHead } from 'kindling';
import { columnCalled } from '../columns/columns.ts';
import { type Flags, type Role, roles as usualRoles } from '../columns/roles.ts';
import type { TableOptions } from '../options.ts';
import { LineSample } from './line-sample.ts';
import type { LineForm } from './shape.ts';

export interface Question {
  options: TableOptions;
  flags: Flags;
  roles: readonly Role[];
  form: LineForm;
}

export interface Verdict {
  /** `either` is a table with a header that would also read as lines. It goes with the other files of its path. */
  is: 'empty' | 'lines' | 'table' | 'either';
  /** For a table whose first row is a record. */
  header?: false | readonly string[];
  sample: LineSample;
  notice?: string;
}

const isNumber = (cell: string): boolean => !Number.isNaN(parseDecimal(cell, true));
const nameOf = (delimiter?: string): string => (delimiter === '\t' ? 'tabs' : JSON.stringify(delimiter));
const excerpt = (line: string): string => line.slice(0, 200).replace(/(?!\t)\p{Cc}/gu, '?');

export class TextJudge {
  private readonly sample: LineSample;
  private knownHead?: TableHead;

  constructor(
    private readonly file: FileDescription,
    private readonly question: Question,
  ) {
    this.sample = new LineSample(file, question.form);
  }

  judge(): Verdict {
    const { sample } = this;
    if (sample.lines.length === 0) return { is: 'empty', sample };
    const verdict =
      this.question.options.inputFormat === 'lines'
        ? this.asLines()
        : (this.byFlags() ?? (sample.mostlyFits ? this.whenLinesFit() : this.whenLinesFail()));
    return { ...verdict, sample };
  }

  /** The file as delimited text. Plain lines never get this far, so they do not load the CSV reader. */
  private get head(): TableHead {
    const { delimiter, noHeader } = this.question.options;
    this.knownHead ??= this.file.head('csv', { delimiter, header: !noHeader });
    return this.knownHead ?? { columns: [], hasHeader: true, firstRows: [] };
  }

  private byFlags(): Omit<Verdict, 'sample'> | undefined {
    const { options, flags, roles } = this.question;
    const namedRoles = roles.filter((role) => flags.columnsFor(role).length > 0);
    const named = namedRoles.flatMap((role) => flags.columnsFor(role));
    if (named.length === 0 && options.delimiter === undefined && options.inputFormat !== 'csv') return undefined;
    const { columns } = this.head;
    const isShared =
      options.inputFormat !== 'csv' && (named.length > 0 ? namedRoles : roles).every((role) => flags.areShared(role));
    const hasThem = named.every((name) => columnCalled(columns, name) && (columns.length > 1 || !/^\d+$/.test(name)));
    if (isShared && this.sample.mostlyFits && (!hasThem || (named.length === 0 && columns.length === 1))) {
      const verdict = this.whenLinesFit();
      const notice = `${this.file.name} has no such columns as the flags name, and was read as lines of ${this.question.form.looksLike}.`;
      return verdict.is === 'lines' ? { notice, ...verdict } : verdict;
    }
    const isHeadless =
      columns.every((name) => isNumber(name.replace(/_\d+$/, ''))) &&
      named.every((name) => Number(name) <= columns.length);
    return this.asTable(isHeadless);
  }

  private whenLinesFit(): Omit<Verdict, 'sample'> {
    const { sample, file } = this;
    const { form, options } = this.question;
    const top = [...sample.headers, sample.lines[sample.headers.length]];
    const isCalledTable = /\.[ct]sv(\.\w+)?$/i.test(file.name);
    if (options.noHeader) return this.asLines();
    // In a table of one column, each row would pass for an id and its terms.
    if (form.preferred && /\.csv(\.\w+)?$/i.test(file.name) && !/[\d\t]/.test(sample.lines[0])) return this.asTable();
    if (!top.some((line) => this.knownNames(line.split(/[,;|\t]/)) > 0)) return this.asLines();

    const { columns, delimiter, firstRows } = this.head;
    const known = this.knownNames(columns);
    // Where the table has just the columns of a line, a short row that reads well as a line, such as a comment, decides.
    const mayBeShort = columns.length === form.columns.length ? sample.faults.length : firstRows.length / 2;
    const isRegular = firstRows.filter((row) => row.length < columns.length).length <= mayBeShort;
    if (known === 0 || !isRegular || columns.some(isNumber)) return this.asLines();
    if (isCalledTable || delimiter !== '\t' || columns.length > 2)
      return { is: sample.headers.length > 0 ? 'either' : 'table' };
    if (!form.preferred) return known === 2 ? { is: 'either' } : this.asLines();
    if (sample.headers.length === 0) return known === 2 ? this.asTable() : this.asLines();
    const notice = `${file.name} was read as lines of ${form.looksLike}. To read it as a table, give --input-format csv.`;
    return { is: 'lines', notice };
  }

  private whenLinesFail(): Omit<Verdict, 'sample'> {
    const { sample, head } = this;
    const { form, options } = this.question;
    const { columns } = head;
    if (sample.records.length === 0 && sample.faults.length === 0 && this.isHeaderAlone()) return { is: 'empty' };
    if (options.noHeader) return columns.length > 1 ? this.asTable() : this.asLines();
    if (this.knownNames(columns) > 0 && !columns.some(isNumber)) return this.asTable();
    if (head.doubt !== undefined && sample.records.length === 0) return this.asTable();
    const isRegular = columns.length > 1 && head.firstRows.every((row) => row.length >= columns.length);
    if (isRegular && columns.length === 2 && form.columns.length === 2 && /^\S*\d\S*$/.test(columns[0])) {
      if (/["\t]/.test(sample.lines[0]) || head.firstRows.length > 0) return this.asTable(true);
    }
    const looksLikeHeader = isRegular && head.firstRows.length > 0 && !columns.some((name) => /^\W*\d/.test(name));
    return looksLikeHeader && sample.records.length === 0 && !/\d.*\d/.test(sample.lines[0])
      ? this.asTable()
      : this.asLines();
  }

  private asTable(isHeadless = false): Omit<Verdict, 'sample'> {
    const { form, options } = this.question;
    if (!isHeadless && !options.noHeader) return { is: 'table' };
    const header = this.head.columns.length === form.columns.length && form.columns;
    const notice = options.noHeader
      ? undefined
      : `${this.file.name} has no header, so its first row is taken as a record.`;
    return { is: 'table', header, notice };
  }

  private asLines(): Omit<Verdict, 'sample'> {
    const { sample, file } = this;
    const { form, options } = this.question;
    if (sample.records.length === 0) {
      if (sample.faults.length === 0 && this.isHeaderAlone()) return { is: 'empty' };
      // Comments may go on below the sample, and lines that are skipped may be followed by good ones.
      const mayComeLater = sample.lines.length > 20 && (sample.faults.length === 0 || options.skipBadLines);
      if (!mayComeLater) throw this.refusal();
    }
    const extra = options.inputFormat ? undefined : sample.extraColumns(form.columns.length);
    if (extra === undefined || !form.columns.includes('text')) return { is: 'lines' };
    const notice =
      `${file.name} seems to have ${extra.columns} columns, separated by ${nameOf(extra.delimiter)}, and all were read ` +
      `as lines of ${form.looksLike}. To choose among them, give ${this.columnFlags()} by number, with --no-header if it has none.`;
    return { is: 'lines', notice };
  }

  private isHeaderAlone(): boolean {
    const words = this.sample.headers.at(-1)?.match(/[\p{L}\d_]+/gu) ?? [];
    return (
      words.length > 0 &&
      this.knownNames(words) * 2 >= words.length &&
      this.sample.lines.slice(0, -1).every((line) => this.knownNames(line.split(/[,;|\t]/)) < 2)
    );
  }

  private knownNames(cells: string[]): number {
    const names = [...this.question.roles, usualRoles.geometry].flatMap((role) => role.names);
    return cells.filter((cell) => cell.length < 40 && findColumn(names, [cell.replaceAll('"', '')])).length;
  }

  private columnFlags(): string {
    const { roles, flags } = this.question;
    return roles.flatMap(({ flag }) => (flag ? flags.spell(flag) : [])).join(', ');
  }

  /** The error for a file with content but no record. */
  private refusal(): InputError {
    const { sample, file, head } = this;
    const { looksLike } = this.question.form;
    const [first] = sample.faults;
    const start = first
      ? `${file.name}, line ${first.lineNumber}: ${first.cause}\n  ${excerpt(first.line)}\nNo line at the top of the file is a record.`
      : `${file.name} has no record: no line of it looks like ${looksLike}. It begins:\n  ${excerpt(sample.lines[0])}\n`;
    const seems = /^\s*</.test(sample.lines[0])
      ? 'It seems to be HTML or XML. Save the table as CSV or JSON.'
      : /^\s*[[{]/.test(sample.lines[0])
        ? 'It seems to be JSON: try --input-format json.'
        : head.columns.length > 1
          ? `It may be a table of ${head.columns.length} columns, separated by ${nameOf(head.delimiter)}: try --input-format csv, ` +
            `or name the columns with ${this.columnFlags()}, by number and with --no-header if it has no header.`
          : 'It seems to be plain text. If it is a table, try --delimiter or --input-format.';
    return Object.assign(
      new InputError(`${start}${first ? ' ' : ''}${seems}`),
      first && { file: file.name, lineNumber: first.lineNumber },
    );
  }
}
