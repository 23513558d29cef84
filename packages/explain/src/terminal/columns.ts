// Partitions side by side.
import { counted } from '../model/words.ts';
import { clip, padded, type Paint, printable, WIDTH, widthOf, wrap } from './text.ts';

export interface Column {
  partition: number;
  title: string;
  note: string;
  isEmpty: boolean;
  items: string[];
  /** The last line, given how many of the items there was room for. */
  footer(shown: number): string | undefined;
}

export interface Look {
  paint: Paint;
  follow?: string;
}

/** How many partitions may be shown, and how many lines of each. */
export interface Room {
  partitions: number;
  height: number;
}

const INDENT = '  ';
const RULE = ' │ ';
const GAP = 2;
const LINES_OF_AN_ITEM = 3;
/** Three columns are only for short items. */
const NARROW_ITEM = 23;

/** Whether it can be told from its neighbours on a line. */
const hasClearEnds = (item: string): boolean => /^['[{]|^\S*( [×≈]\S+)?$/.test(item);

/** Short items stand in a grid; a long one takes several lines. */
export function arrange(items: string[], width: number, height: number): { lines: string[]; shown: number } {
  const cell = Math.max(1, ...items.slice(0, height * 4).map((item) => widthOf(printable(item))));
  const across = items.every(hasClearEnds)
    ? Math.min(Math.ceil(width / 10), Math.floor((width + GAP) / (cell + GAP)))
    : 1;
  const lines: string[] = [];
  let shown = 0;
  while (shown < items.length && lines.length < height) {
    const row = items.slice(shown, (shown += Math.max(1, across)));
    if (across > 1)
      lines.push(
        row
          .map((item) => padded(printable(item), cell))
          .join(' '.repeat(GAP))
          .trimEnd(),
      );
    else lines.push(...wrap(row[0], width, { indent: INDENT, most: LINES_OF_AN_ITEM }));
  }
  return { lines, shown: Math.min(shown, items.length) };
}

export function sideBySide(columns: Column[], partitions: number, room: Room, look: Look): string[] {
  const full = columns.filter(({ isEmpty }) => !isEmpty);
  const all = columns.length > 2 && full.length > 0 ? full : columns;
  const areShort = all.every(({ items }) => items.every((item) => item.length <= NARROW_ITEM));
  const across = Math.min(all.length, areShort && all.length !== 4 ? 3 : 2);
  const most = all.length <= room.partitions ? room.partitions : across;
  const chosen = all.toSorted((a, b) => Number(b.items.length > 0) - Number(a.items.length > 0)).slice(0, most);
  chosen.sort((a, b) => a.partition - b.partition);
  const width = Math.floor((WIDTH - INDENT.length - RULE.length * (across - 1)) / across);
  const lines: string[] = [];
  for (let first = 0; first < chosen.length; first += across) {
    const cells = chosen.slice(first, first + across).map((column) => linesOf(column, width, room.height, look));
    for (let row = 0; row < Math.max(...cells.map(({ length }) => length)); row++) {
      lines.push(
        (INDENT + cells.map((cell) => padded(cell[row] ?? '', width)).join(look.paint('dim', RULE))).trimEnd(),
      );
    }
  }
  const hidden = partitions - chosen.length;
  const kind = hidden === columns.length - all.length ? 'empty' : 'more';
  return hidden > 0 ? [...lines, look.paint('dim', `${INDENT}and ${counted(hidden, `${kind} partition`)}`)] : lines;
}

function linesOf(
  { partition, title, note, items, footer }: Column,
  width: number,
  height: number,
  look: Look,
): string[] {
  const { paint, follow } = look;
  const { lines, shown } = arrange(items, width, height);
  const last = footer(shown);
  const fits = title.length + note.length + GAP <= width;
  return [
    ...(fits
      ? [`${paint(partition, title)}  ${paint('dim', note)}`]
      : [paint(partition, title), paint('dim', clip(note, width))]),
    ...lines.map((line) => (follow ? line.split(follow).join(paint('marked', follow)) : line)),
    ...(last ? [paint('dim', clip(last, width))] : []),
  ];
}
