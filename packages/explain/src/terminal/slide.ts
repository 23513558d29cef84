// A slide of a lecture, as text.
import type { BarsFigure, Figure, Run, TableFigure } from '../model/run.ts';
import { numeral } from '../model/words.ts';
import { funnelLines, paragraph, rule } from './parts.ts';
import { clip, padded, type Paint, printable, WIDTH, widthOf } from './text.ts';

const GAP = '  ';

export function tellSlide(run: Run, index: number, paint: Paint): string[] {
  const { title, caption, figures } = run.slides[index];
  const drawn = figures.map((figure) => linesOf(figure, run, paint)).filter((lines) => lines.length > 0);
  return [
    rule(`${index + 1}. ${title}`, '━', paint),
    ...paragraph(caption),
    ...drawn.flatMap((lines) => ['', ...lines]),
  ];
}

function linesOf(figure: Figure, { funnels }: Run, paint: Paint): string[] {
  switch (figure.kind) {
    case 'table':
      return tableLines(figure, paint);
    case 'bars':
      return barLines(figure, paint);
    case 'funnel':
      return funnelLines(
        funnels.find(({ name }) => name === figure.name)!,
        paint,
      );
    case 'plot':
      return [];
  }
}

/** Each run of marked words stands in brackets. */
function cellText(cell: TableFigure['rows'][number]['cells'][number]): string {
  if (typeof cell === 'string') return printable(cell);
  const words = cell.map(({ word, marked }, at) =>
    marked ? `${cell[at - 1]?.marked ? '' : '['}${word}${cell[at + 1]?.marked ? '' : ']'}` : word,
  );
  return printable(words.join(' '));
}

function tableLines({ columns, rows }: TableFigure, paint: Paint): string[] {
  const texts = [columns, ...rows.map(({ cells }) => cells)].map((cells) => cells.map(cellText));
  const widths = columns.map((_, at) => Math.max(1, ...texts.map((cells) => widthOf(cells[at] ?? ''))));
  // The widest column gives way.
  for (let over = widths.reduce((sum, width) => sum + width + GAP.length, -WIDTH); over > 0; over--)
    widths[widths.indexOf(Math.max(...widths))]--;
  const [head, ...body] = texts.map((cells) =>
    widths
      .map((width, at) => GAP + padded(clip(cells[at] ?? '', width), width))
      .join('')
      .trimEnd(),
  );
  const painted = body.map((line, at) => {
    const { tone } = rows[at];
    return tone ? paint(tone === 'good' ? 'green' : 'dim', line) : line;
  });
  return [paint('bold', head), ...painted];
}

function barLines({ bars }: BarsFigure, paint: Paint): string[] {
  const labels = bars.map(({ label }) => clip(label, 24));
  const values = bars.map(({ value }) => numeral(value));
  const [labelWidth, valueWidth] = [labels, values].map((texts) => Math.max(...texts.map((text) => widthOf(text))));
  const most = Math.max(...bars.map(({ value }) => value));
  return bars.map(({ value }, at) => {
    const bar = '█'.repeat(value > 0 ? Math.ceil((20 * value) / most) : 0);
    return `  ${padded(labels[at], labelWidth)}  ${values[at].padStart(valueWidth)}  ${paint('yellow', bar)}`.trimEnd();
  });
}
