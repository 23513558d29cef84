// Takes the slides that a job gave, which may be of any shape and size, and makes them fit for the views.
import { retryOf } from './retries.ts';
import type { Figure, Run, Slide, Stage, TableFigure } from './run.ts';

const MOST = { slides: 40, figures: 4, items: 60, columns: 12, characters: 300 };

function text(value: unknown): string {
  const whole = String(value);
  return whole.length > MOST.characters ? `${whole.slice(0, MOST.characters - 1)}…` : whole;
}

function listOf<T>(name: string, value: readonly T[] | undefined, most: number): T[] {
  if (!Array.isArray(value)) throw new TypeError(`${name} must be an array.`);
  if (value.length > most) throw new RangeError(`${name} has ${value.length} items, and the limit is ${most}.`);
  return value;
}

function finite(name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new TypeError(`${name} must be a finite number, but is ${text(value)}.`);
}

function checkedRow({ cells, about, tone }: TableFigure['rows'][number]): TableFigure['rows'][number] {
  return {
    cells: listOf('cells', cells, MOST.columns).map((cell) =>
      Array.isArray(cell)
        ? listOf('A cell', cell, MOST.items).map(({ word, marked }) => ({ word: text(word), marked: Boolean(marked) }))
        : text(cell),
    ),
    about: about && listOf('about', about, MOST.items).map(text),
    tone: tone === 'good' || tone === 'faint' ? tone : undefined,
  };
}

function checkedFigure(figure: Figure, { funnels }: Run): Figure {
  const { kind } = figure;
  switch (kind) {
    case 'table': {
      const columns = listOf('columns', figure.columns, MOST.columns).map(text);
      return { kind, columns, rows: listOf('rows', figure.rows, MOST.items).map(checkedRow) };
    }
    case 'plot': {
      const { points, links = [], radius, radiusLabel, cellWidth } = figure;
      return {
        kind,
        points: listOf('points', points, MOST.items).map(({ label, x, y }) => ({
          label: text(label),
          x: finite('x', x),
          y: finite('y', y),
        })),
        links: listOf('links', links, 4 * MOST.items).map(([a, b]) => [text(a), text(b)]),
        radius: radius && finite('radius', radius),
        radiusLabel: radiusLabel && text(radiusLabel),
        cellWidth: cellWidth && finite('cellWidth', cellWidth),
      };
    }
    case 'bars': {
      const bars = listOf('bars', figure.bars, MOST.items);
      return { kind, bars: bars.map(({ label, value }) => ({ label: text(label), value: finite('value', value) })) };
    }
    case 'funnel':
      if (funnels.some(({ name }) => name === figure.name)) return { kind, name: figure.name };
      throw new TypeError(`The job has counted nothing in a funnel called '${text(figure.name)}'.`);
    default:
      throw new TypeError(`A figure's kind must be table, plot, bars or funnel, but is ${text(kind)}.`);
  }
}

/** A class that is shown a worker dying should not have to leave the lecture to see what followed. */
function slideOfRetry(stage: Stage): Slide[] {
  const retry = retryOf(stage);
  if (!retry) return [];
  const attempts = stage.attempts.toSorted((a, b) => a.partition - b.partition || a.attempt - b.attempt);
  const from = Math.max(0, attempts.findIndex(({ outcome }) => outcome === 'failed') - 2);
  const rows = attempts.slice(from, from + 8).map(({ partition, attempt, worker, outcome }) => ({
    cells: [`${partition}`, `${attempt}`, worker, outcome],
    tone: attempt > 1 && outcome === 'done' ? ('good' as const) : undefined,
  }));
  const lineage = retry.lineage
    .slice(0, MOST.items)
    .map((step, index) => ({ cells: [index === 0 ? step : `→ ${step}`] }));
  return [
    {
      title: 'A task fails, and is run again',
      caption: `The engine's stage ${stage.id} computes the lost partition again from its lineage, which is its input and the steps that follow.`,
      phase: stage.phase,
      figures: [
        { kind: 'table', columns: ['Partition', 'Attempt', 'Worker', 'Outcome'], rows },
        { kind: 'table', columns: ['Lineage'], rows: lineage },
      ],
    },
  ];
}

/** Throws if the slides are malformed. */
export function withLecture(run: Run, given: Slide[]): Run {
  const slides = listOf('The lecture', given, MOST.slides).map(({ title, caption, phase, figures }) => ({
    title: text(title),
    caption: text(caption),
    phase: phase && text(phase),
    figures: listOf('figures', figures, MOST.figures).map((figure) => checkedFigure(figure, run)),
  }));
  const retries = run.entries.flatMap((entry) => (entry.type === 'stage' ? slideOfRetry(entry) : []));
  return { ...run, slides: slides.length > 0 ? [...slides, ...retries.slice(0, 1)] : [] };
}
