// What the user is told about a file that is not, or may not be, the job's own lines.
import { InputError } from 'kindling';
import type { TextProbe } from './text-probe.ts';

export const MARKUP = /^\s*<(?:!doctype|html|\?xml)/i;

const nameOf = (delimiter?: string): string => (delimiter === '\t' ? 'tabs' : JSON.stringify(delimiter));
const excerpt = (line: string): string => line.slice(0, 200).replace(/(?!\t)\p{Cc}/gu, '?');

function howToNameColumns({ question: { roles, flags } }: TextProbe): string {
  const spelled = roles.flatMap(({ flag }) => (flag ? flags.spell(flag) : []));
  const how = spelled.length > 0 ? `name its columns with ${spelled.join(', ')}` : 'give --input-format csv';
  return `${how}. If it has no header, add --no-header and number them from 1.`;
}

/** The error for a file with content but no record. */
export function refusalOf(probe: TextProbe): InputError {
  const { file, sample, question } = probe;
  const fault = sample.firstFault;
  const start = `${file.name} has no record of the form ${question.form.looksLike} at its top. ${guessAt(probe)}`;
  if (fault === undefined) return new InputError(`${start}\n  ${excerpt(sample.lines[0])}`);
  const { line, lineNumber, cause } = fault;
  const error = new InputError(`${file.name}, line ${lineNumber}: ${cause}\n  ${excerpt(line)}\n${start}`);
  return Object.assign(error, { file: file.name, lineNumber });
}

function guessAt(probe: TextProbe): string {
  const [first] = probe.sample.lines;
  if (/^\s*</.test(first))
    return 'It seems to be HTML or XML. Save the table as CSV or JSON, or give --input-format lines.';
  if (/^\s*[[{]/.test(first)) return 'It seems to be JSON: try --input-format json.';
  const { columns, delimiter } = probe.head;
  if (columns.length < 2) return 'It seems to be plain text. If it is a table, try --delimiter or --input-format.';
  return `If it is a table of ${columns.length} columns, separated by ${nameOf(delimiter)}, ${howToNameColumns(probe)}`;
}

/** Free text takes in all the rest of its line, so further columns would become its words in silence. */
export function noticeOfColumns(probe: TextProbe): string | undefined {
  const { form, options } = probe.question;
  const { records } = probe.sample;
  if (options.inputFormat || !form.columns.includes('text') || records.length < 2) return undefined;
  // A tab may stand between a line's own fields, and a comma in its place. A space after a comma is a sign of prose.
  const allowed = { '\t': form.columns.length, '|': 1, ';': 1, ',': form.columns.length > 2 ? 2 : 1 };
  for (const [delimiter, most] of Object.entries(allowed)) {
    const [columns, ...others] = new Set(records.map((line) => line.trim().split(delimiter).length));
    const isProse = ',;'.includes(delimiter) && records.some((line) => line.includes(`${delimiter} `));
    if (others.length > 0 || columns <= most || isProse) continue;
    return (
      `${probe.file.name} was read as lines of ${form.looksLike}, but seems to have ${columns} columns, separated by ` +
      `${nameOf(delimiter)}. To read it as a table, ${howToNameColumns(probe)}`
    );
  }
  return undefined;
}
