// The small pieces of the story: headings, sentences, and what a job counts or exhibits.
import type { Exhibit, Funnel, Place, Run } from '../model/run.ts';
import { funnelScale, keptShare, numeral, placeName } from '../model/words.ts';
import { arrange } from './columns.ts';
import { clip, padded, type Paint, WIDTH, widthOf, wrap } from './text.ts';

export function rule(title: string, stroke: string, paint: Paint): string {
  const text = clip(title, WIDTH - 8);
  return `${paint('dim', stroke.repeat(2))} ${paint('bold', text)} ${paint('dim', stroke.repeat(WIDTH - 4 - widthOf(text)))}`;
}

export const paragraph = (text: string): string[] =>
  text.split('\n').flatMap((line) => wrap(line, WIDTH - 2, { most: 6 }).map((part) => `  ${part}`));

/** The name and place on the left, a summary on the right, and under them the line of code. */
export function heading(name: string, place: Place | undefined, summary: string, paint: Paint): string[] {
  const where = place ? clip(placeName(place), 34) : '';
  const title = clip(name, WIDTH - 2 - widthOf(where));
  const left = paint('bold', title) + (where && `  ${paint('dim', where)}`);
  const gap = WIDTH - widthOf(left) - summary.length;
  const lines = !summary ? [left] : gap >= 2 ? [left + ' '.repeat(gap) + summary] : [left, summary.padStart(WIDTH)];
  return place?.code ? [...lines, paint('cyan', `  ${clip(place.code, WIDTH - 2)}`)] : lines;
}

export function tellExhibit({ title, rows, more }: Exhibit, paint: Paint): string[] {
  const { lines, shown } = arrange(rows, WIDTH - 2, 8);
  const cut = more || shown < rows.length ? [paint('dim', '  … and more')] : [];
  return [...heading(title, undefined, '', paint), ...lines.map((line) => `  ${line}`), ...cut];
}

export function tellFunnel(funnel: Funnel, paint: Paint): string[] {
  return [rule(`Funnel: ${funnel.name}`, '─', paint), ...funnelLines(funnel, paint)];
}

export function funnelLines(funnel: Funnel, paint: Paint): string[] {
  const { logarithmic, lengthOf } = funnelScale(funnel);
  const names = funnel.steps.map(({ name }) => clip(name, 40));
  const counts = funnel.steps.map(({ count }) => numeral(count));
  const [nameWidth, countWidth] = [names, counts].map((texts) => Math.max(...texts.map((text) => widthOf(text))));
  const barWidth = Math.max(0, Math.min(30, WIDTH - 14 - nameWidth - countWidth));
  const rows = funnel.steps.map(({ count }, i) => {
    const bar = '█'.repeat(Math.ceil(lengthOf(count) * barWidth));
    const kept = paint('dim', keptShare(funnel, i).padStart(6));
    return `  ${padded(names[i], nameWidth)}  ${counts[i].padStart(countWidth)} ${kept}  ${paint('yellow', bar)}`.trimEnd();
  });
  const scale = logarithmic ? [paint('dim', '  The bars are to a logarithmic scale.')] : [];
  return [...rows, ...scale];
}

export function tellCounters({ counters }: Run, paint: Paint): string[] {
  const names = counters.map(({ name }) => clip(name, 48));
  const width = Math.max(...names.map((name) => widthOf(name)));
  return [rule('Counters', '─', paint), ...counters.map(({ value }, i) => `  ${padded(names[i], width)}  ${value}`)];
}
