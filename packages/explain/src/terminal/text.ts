// Text for a terminal: measured in columns, with no character that could drive it, in colour only where wanted.
import stringWidth from 'string-width';

export const WIDTH = 80;

// eslint-disable-next-line no-control-regex -- finding them is the point
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const graphemes = new Intl.Segmenter('en');

export const widthOf = stringWidth;

export function printable(text: string): string {
  return text.replace(CONTROLS, (one) =>
    one === '\t' ? '  ' : `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The longest start of the text that fits. */
function startOf(text: string, width: number): string {
  let end = 0;
  for (const { segment } of graphemes.segment(text)) {
    if ((width -= widthOf(segment)) < 0) break;
    end += segment.length;
  }
  return text.slice(0, end);
}

export function clip(raw: string, width: number): string {
  const text = printable(raw);
  return widthOf(text) <= width ? text : `${startOf(text, width - 1)}…`;
}

/** Breaks at spaces where it can. Lines after the first get the indent. */
export function wrap(raw: string, width: number, { indent = '', most = Infinity } = {}): string[] {
  const lines: string[] = [];
  let rest = printable(raw);
  while (widthOf(rest) > width && lines.length < most - 1) {
    const fitting = startOf(rest, width + 1);
    const space = fitting.lastIndexOf(' ');
    const line = space > fitting.length / 3 ? fitting.slice(0, space) : startOf(rest, width);
    if (line.length <= indent.length) break;
    lines.push(line.trimEnd());
    rest = indent + rest.slice(line.length).trimStart();
  }
  return [...lines, clip(rest, width)];
}

export const padded = (text: string, width: number): string => text + ' '.repeat(Math.max(0, width - widthOf(text)));

const CODES = { bold: 1, dim: 2, marked: 7, red: 31, green: 32, yellow: 33, cyan: 36 };
const PARTITION_CODES = [34, 35, 32, 33, 36];

export type Paint = (style: keyof typeof CODES | number, text: string) => string;

/** A number as the style is a partition. */
export function paintFor(stream: { isTTY?: boolean }, env: NodeJS.ProcessEnv): Paint {
  const isForced = Boolean(env.FORCE_COLOR) && env.FORCE_COLOR !== '0';
  if (env.NO_COLOR || !(isForced || (stream.isTTY && env.TERM !== 'dumb'))) return (_, text) => text;
  return (style, text) =>
    `\x1b[${typeof style === 'number' ? PARTITION_CODES[style % PARTITION_CODES.length] : CODES[style]}m${text}\x1b[0m`;
}
