import type { Place, Run, Stage } from '../src/model/run.ts';
import { placeName } from '../src/model/words.ts';
import { classes, h, section } from './dom.ts';

type Line = Run['sources'][string][number];

const anchorOf = (file: string, line: number): string => `line-${file.replace(/[^\w.-]/g, '_')}-${line}`;

export const sourceLink = (place: Place): HTMLElement =>
  h('a', { class: 'place', href: `#${anchorOf(place.file, place.line)}`, title: place.code }, placeName(place));

function lineOf([line, code]: Line, attributes: Record<string, string>): HTMLElement {
  return h('div', attributes, h('span', { class: 'number' }, String(line)), h('code', {}, code));
}

/** The operator's line and its neighbours, moved to the left margin. */
export function snippet({ sources }: Run, place: Place): HTMLElement {
  const lines = (sources[place.file] ?? []).filter(([line]) => Math.abs(line - place.line) <= 1);

  const rows = lines.map(([line, code]) =>
    lineOf([line, code.trim()], { class: classes(line === place.line && 'marked') }),
  );
  return h('div', { class: 'code' }, rows);
}

export function sourceSection({ sources }: Run, stages: Stage[]): HTMLElement | undefined {
  const places = stages.flatMap(({ steps, endPlace }) => [endPlace, ...steps.map(({ place }) => place)]);
  const used = new Set(places.map((place) => place && anchorOf(place.file, place.line)));
  const files = Object.entries(sources).map(([file, lines]) => {
    const rows = lines.map((line, index) => {
      const id = anchorOf(file, line[0]);
      const afterGap = index > 0 && lines[index - 1][0] < line[0] - 1;
      return lineOf(line, { id, class: classes(used.has(id) && 'used', afterGap && 'after-gap') });
    });
    return h('div', { class: 'card' }, h('h3', {}, file), h('div', { class: 'code' }, rows));
  });
  return files.length > 0
    ? section('source', 'Source', 'The lines around each operator.', h('div', { class: 'stack' }, files))
    : undefined;
}
