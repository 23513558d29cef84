// Decides whether a file of text is a job's own lines or a table. Flags decide first, and then how well the lines fit.
import { parseDecimal } from 'kindling';
import { columnCalled } from '../columns/columns.ts';
import { MARKUP, noticeOfColumns, refusalOf } from './advice.ts';
import type { TextProbe } from './text-probe.ts';

export interface Verdict {
  /** `either` is a table with a header that would also read as lines. It goes with the other files of its path. */
  is: 'empty' | 'lines' | 'table' | 'either';
  /** For a table whose first row is a record. */
  header?: false | readonly string[];
  notice?: string;
}

const isNumber = (cell: string): boolean => !Number.isNaN(parseDecimal(cell, true));

export function judgeText(probe: TextProbe): Verdict {
  const { sample, question } = probe;
  if (sample.lines.length === 0) return { is: 'empty' };
  if (question.options.inputFormat === 'lines') return asLines(probe);
  if (!question.options.inputFormat && MARKUP.test(sample.lines[0])) throw refusalOf(probe);
  return byFlags(probe) ?? (sample.mostlyFits ? whenLinesFit(probe) : whenLinesFail(probe));
}

function byFlags(probe: TextProbe): Verdict | undefined {
  const { options, flags, roles, form } = probe.question;
  const namedRoles = roles.filter((role) => flags.columnsFor(role).length > 0);
  const named = namedRoles.flatMap((role) => flags.columnsFor(role));
  if (named.length === 0 && options.delimiter === undefined && options.inputFormat !== 'csv') return undefined;

  const { columns } = probe.head;
  const hasColumn = (name: string): boolean => !!columnCalled(columns, name) && (columns.length > 1 || !isNumber(name));
  const suitsFlags = named.length > 0 ? named.every(hasColumn) : columns.length > 1;
  const mayMeanOtherFile =
    !options.inputFormat && (named.length > 0 ? namedRoles : roles).every((role) => flags.areShared(role));
  if (mayMeanOtherFile && !suitsFlags && probe.sample.mostlyFits) {
    const verdict = whenLinesFit(probe);
    const notice = `${probe.file.name} lacks the columns that the flags name, and was read as lines of ${form.looksLike}.`;
    return verdict.is === 'lines' ? { ...verdict, notice: verdict.notice ?? notice } : verdict;
  }
  // A number that the first row repeats has been given an ending such as _2.
  const isAllNumbers = columns.every((name) => isNumber(name.replace(/_\d+$/, '')));
  return asTable(probe, isAllNumbers && named.every((name) => Number(name) <= columns.length));
}

/** The file stays lines unless a header names the job's columns. */
function whenLinesFit(probe: TextProbe): Verdict {
  const { sample, file } = probe;
  const { form, options } = probe.question;
  if (options.noHeader) return asLines(probe);
  // In a table of one column, each row would pass for an id and its terms.
  if (form.preferred && /\.csv(\.\w+)?$/i.test(file.name) && !/[\d\t]/.test(sample.lines[0])) return asTable(probe);
  if (!sample.lines.slice(0, sample.headers.length + 1).some((line) => probe.countNamesIn(line) > 0))
    return asLines(probe);

  const { columns, delimiter, firstRows } = probe.head;
  const names = probe.countNames(columns);
  // Where the table has just the columns of a line, one short row that reads well as a line, such as a comment, decides.
  const mayBeShort = columns.length === form.columns.length ? sample.faults.length : firstRows.length / 2;
  const isRegular = firstRows.filter((row) => row.length < columns.length).length <= mayBeShort;
  if (names === 0 || !isRegular || columns.some(isNumber)) return asLines(probe);

  const table: Verdict = { is: sample.headers.length > 0 ? 'either' : 'table' };
  const mayBeOwnLine = delimiter === '\t' && columns.length === 2 && !/\.[ct]sv(\.\w+)?$/i.test(file.name);
  if (!mayBeOwnLine) return table;
  if (!form.preferred || sample.headers.length === 0) return names === 2 ? table : asLines(probe);
  const notice = `${file.name} was read as lines of ${form.looksLike}. To read it as a table, give --input-format csv.`;
  return { is: 'lines', notice };
}

/** The file is a table if it looks like one. Otherwise its bad lines are reported as lines. */
function whenLinesFail(probe: TextProbe): Verdict {
  const { sample, head } = probe;
  const { form, options } = probe.question;
  const { columns, firstRows } = head;
  if (probe.isHeaderAlone) return { is: 'empty' };
  if (options.noHeader) return columns.length > 1 ? asTable(probe) : asLines(probe);
  if (probe.countNames(columns) > 0 && !columns.some(isNumber)) return asTable(probe);
  if (sample.records.length > 0) return asLines(probe);
  if (head.doubt !== undefined) return asTable(probe);
  if (columns.length < 2 || firstRows.length === 0 || firstRows.some((row) => row.length < columns.length))
    return asLines(probe);

  // An id with a digit in it, and a text: the job's own two fields, but quoted or with a comma between them.
  if (columns.length === 2 && form.columns.join() === 'id,text' && /^\S*\d\S*$/.test(columns[0]))
    return asTable(probe, true);
  const looksLikeHeader = !columns.some((name) => /^\W*\d|[#(]\s*[-+]?\d/.test(name));
  return looksLikeHeader ? asTable(probe) : asLines(probe);
}

function asTable(probe: TextProbe, startsWithRecord = false): Verdict {
  const { form, options } = probe.question;
  if (!startsWithRecord && !options.noHeader) return { is: 'table' };
  const header = probe.head.columns.length === form.columns.length && form.columns;
  const notice = options.noHeader
    ? undefined
    : `${probe.file.name} has no header, so its first row is taken as a record.`;
  return { is: 'table', header, notice };
}

function asLines(probe: TextProbe): Verdict {
  const { lines, records, faults } = probe.sample;
  if (records.length > 0) return { is: 'lines', notice: noticeOfColumns(probe) };
  if (probe.isHeaderAlone) return { is: 'empty' };
  // Comments may go on below the sample, and lines that are skipped may be followed by good ones.
  const mayComeLater = lines.length > 20 && (faults.length === 0 || probe.question.options.skipBadLines);
  if (!mayComeLater) throw refusalOf(probe);
  return { is: 'lines' };
}
