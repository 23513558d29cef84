// Points on a plane, with a grid, a circle of some radius, and lines between pairs.
import type { PlotFigure } from '../../src/model/run.ts';
import { type Child, classes, svg } from '../dom.ts';
import { type Frame, frameFor, multiplesIn, placeLabels, SIDE, type Spot } from './plot-layout.ts';
import { pickable, type Selection } from './selection.ts';

/** With room for the numbers on the axes. */
const VIEW_BOX = `-64 -2 ${SIDE + 88} ${SIDE + 30}`;
const DIGIT_WIDTH = 9.5;

function axesOf({ left, bottom, span }: Frame): Child {
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const step = [1, 2, 5, 10].map((times) => times * power).find((one) => span / one <= 5)!;
  const ticks = (from: number, placeAt: (at: number) => Record<string, number | string>): Child =>
    multiplesIn(from, span, step).map((n) =>
      svg(
        'text',
        { class: 'tick', ...placeAt(((n * step - from) / span) * SIDE) },
        `${Number((n * step).toPrecision(12))}`,
      ),
    );
  return [
    ticks(left, (x) => ({ x, y: SIDE + 22, 'text-anchor': 'middle' })),
    ticks(bottom, (up) => ({ x: -8, y: SIDE - up + 5, 'text-anchor': 'end' })),
  ];
}

/** The lines of the grid and the names of its cells: of all if they are few, and otherwise of those that hold a point. */
function gridOf({ left, bottom, span }: Frame, cellWidth: number, points: PlotFigure['points']): Child {
  const [columns, rows] = [left, bottom].map((from) => multiplesIn(from - cellWidth, span + cellWidth, cellWidth));
  const xOf = (column: number): number => ((column * cellWidth - left) / span) * SIDE;
  const yOf = (row: number): number => SIDE - ((row * cellWidth - bottom) / span) * SIDE;
  const holdsAPoint = (column: number, row: number): boolean =>
    points.some(({ x, y }) => Math.floor(x / cellWidth) === column && Math.floor(y / cellWidth) === row);
  const names = columns.flatMap((column) =>
    rows.map((row) => {
      const [name, x, y] = [`${column},${row}`, Math.max(0, xOf(column)), Math.max(0, yOf(row + 1))];
      const fits =
        x + name.length * DIGIT_WIDTH + 8 < Math.min(SIDE, xOf(column + 1)) && y + 24 < Math.min(SIDE, yOf(row));
      return (
        fits &&
        (columns.length <= 3 || holdsAPoint(column, row)) &&
        svg('text', { class: 'cell', x: x + 5, y: y + 18 }, name)
      );
    }),
  );
  const lines = [
    ...columns.map((column) => `M${xOf(column)} 0V${SIDE}`),
    ...rows.map((row) => `M0 ${yOf(row)}H${SIDE}`),
  ];
  return [svg('path', { class: 'grid', d: lines.join('') }), names];
}

function reachOf({ x, y }: Spot, r: number, label = ''): Child {
  const labelled = r > 30 && svg('text', { x, y: Math.min(y + r, SIDE) - 12, 'text-anchor': 'middle' }, label);
  return [svg('circle', { class: 'reach', cx: x, cy: y, r }), svg('g', { class: 'radius' }, labelled)];
}

export function plotOf(figure: PlotFigure, selection: Selection): Child {
  const { points, links = [], radius, radiusLabel, cellWidth = 0 } = figure;
  if (points.length === 0) return undefined;
  const frame = frameFor(figure);
  const scale = SIDE / frame.span;
  const spots = points.map(({ label, x, y }) => ({
    label,
    x: (x - frame.left) * scale,
    y: SIDE - (y - frame.bottom) * scale,
  }));
  const spotsOf = (labels: string[]): Spot[] =>
    labels.flatMap((label) => spots.find((spot) => spot.label === label) ?? []);
  const lit = spotsOf(selection.lit);
  const lines = [...links.map(spotsOf), lit].filter(({ length }) => length === 2);
  const labels = placeLabels(spots, lines);
  const dots = spots.map((spot, index) =>
    svg(
      'g',
      { class: classes('point', lit.includes(spot) && 'lit'), role: 'button', ...pickable([spot.label], selection) },
      svg('circle', { cx: spot.x, cy: spot.y, r: lit.includes(spot) ? 9 : 7 }),
      svg('text', { x: labels[index].x, y: labels[index].y + 7, 'text-anchor': 'middle' }, labels[index].label),
    ),
  );
  return svg(
    'svg',
    { viewBox: VIEW_BOX, role: 'group', 'aria-label': 'Plot' },
    svg('rect', { class: 'plane', width: SIDE, height: SIDE, rx: 6 }),
    axesOf(frame),
    // An inner picture cuts off what leaves the square.
    svg(
      'svg',
      { width: SIDE, height: SIDE },
      cellWidth > 0 && gridOf(frame, cellWidth, points),
      radius !== undefined && reachOf(lit[0] ?? spots[0], Math.max(0, Math.min(radius * scale, 2 * SIDE)), radiusLabel),
    ),
    lines.map((ends) =>
      svg('path', {
        class: classes('link', ends === lit && 'lit'),
        d: `M${ends.map(({ x, y }) => `${x} ${y}`).join('L')}`,
      }),
    ),
    dots,
  );
}
