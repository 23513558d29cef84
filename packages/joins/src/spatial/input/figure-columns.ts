// Finds the columns of a table that hold its points or its rectangles.
import { InputError } from 'kindling';
import { type Column, type Role, roles, type Table } from 'kindling/tables';
import { type Figure, POINT, RECTANGLE } from '../figures.ts';
import { isWkt } from '../wkt.ts';
import { isBound, orderByAxes } from './axes.ts';

export const BOX_ROLE: Role = {
  flag: 'box',
  names: ['x', 'y', 'lon', 'lng', 'lat']
    .flatMap((axis) => [`${axis}min`, `${axis}max`, `min${axis}`, `max${axis}`, `${axis}1`, `${axis}2`])
    .concat('west', 'south', 'east', 'north'),
};

/** The columns of x, y or of x1, y1, x2, y2, or one column of rectangles in WKT. */
export type FigureColumns = Column[] | Column;

/** `box` is the four columns that the user has named. */
export function findColumns(table: Table, figure: Figure, box?: string[]): FigureColumns | undefined {
  const { columns } = table;
  const byAxes = (names: string[]): Column[] | undefined =>
    orderByAxes(names, figure)?.map((i) => table.named(names[i]));
  if (figure === POINT) return table.findPlace() ?? byAxes(columns);
  if (box) return box.map((name) => table.named(name));
  return byAxes(columns.filter(isBound)) ?? byAxes(columns) ?? geometryOf(table);
}

/** As `findColumns`, but a table that has just as many columns as the figure goes by position, and any other fails. */
export function requireColumns(table: Table, path: string, figure: Figure, box?: string[]): FigureColumns {
  const found = findColumns(table, figure, box);
  if (found) return found;
  const isEmpty = table.columns.length === 0;
  if (isEmpty || table.columns.length === figure) return Array.from({ length: figure }, (_, i) => table.at(i));
  if (figure !== RECTANGLE) return table.place();
  throw new InputError(
    `${path} has no columns such as xmin, ymin, xmax and ymax, nor one of rectangles in WKT. ` +
      `Name four with --box X1,Y1,X2,Y2; its columns are: ${JSON.stringify(table.columns.slice(0, 120))}.`,
  );
}

function geometryOf(table: Table): Column | undefined {
  const index = table.columns.findIndex((_, i) => table.firstRows.some((row) => isWkt(row[i] ?? '')));
  return index < 0 ? table.find(roles.geometry) : table.at(index);
}
