import { arg, type Context, type RDD } from 'kindling';
import {
  type LineForm,
  openTable,
  placeColumnOptions,
  roles,
  type Table,
  type TableOptions,
  tableOptions,
} from 'kindling/tables';
import { fieldsOf, type Figure, FIGURE_FORMS, isFigureHeader, parseFigure, POINT, RECTANGLE } from '../figures.ts';
import { type Rows, showRows } from '../rows.ts';
import { isWkt } from '../wkt.ts';
import { orderWithYFirst } from './axes.ts';
import { BOX_ROLE, findColumns, requireColumns } from './figure-columns.ts';
import { type FigureFile, FigureSet } from './figure-set.ts';
import { hasMissingValue, orderInHeader, readFigures } from './read-figures.ts';
import { rowsOfTable } from './table-rows.ts';

function fourColumns(word: string): string[] {
  const columns = word.split(',').map((column) => column.trim());
  if (columns.length === 4 && !columns.includes('')) return columns;
  throw new Error('expected four columns with commas between them, such as xmin,ymin,xmax,ymax');
}

/** The flags of a job that reads points and rectangles. */
export const figureOptions = {
  km: arg.flag({ about: 'points are longitude and latitude, and distances are kilometres' }),
  ...placeColumnOptions,
  box: arg.custom(fourColumns, { name: 'X1,Y1,X2,Y2', about: "a table's four columns for a rectangle" }),
  ...tableOptions,
};

export interface FigureOptions extends TableOptions {
  box?: string[];
  /** Whether matches will be listed, and not only counted. Rows then keep their text. */
  listed?: boolean;
}

/** Which file of a join it is. `--with-x` and `--with-y` are for the second. */
type Position = 'only' | 'first' | 'second';

/**
 * Opens files of points or rectangles, in any form that `kindling/tables` reads, with no object for each row. A file is
 * read once, however many queries name it.
 *
 * @example
 * ```ts
 * writeFileSync('wells.csv', 'name,lat,lon\nA,50.5,-5.5\nB,52,0\n');
 * writeFileSync('fields.csv', 'xmin,xmax,ymin,ymax\n-6,-5,50,51\n');
 * const files = new FigureFiles(sc);
 * const [wells, fields] = [await files.points('wells.csv'), await files.rectangles('fields.csv')];
 * await wells.rangeJoin(fields).count(); // => 1n
 * ```
 */
export class FigureFiles {
  private readonly known = new Map<string, RDD<Rows>>();

  constructor(
    private readonly sc: Context,
    private readonly options: FigureOptions = {},
  ) {}

  points(path: string, position: Position = 'only'): Promise<FigureSet> {
    return this.open(path, POINT, position);
  }

  rectangles(path: string): Promise<FigureSet> {
    return this.open(path, RECTANGLE, 'only');
  }

  /** What a file may be read as, by its header or its first lines. An empty file may be either. */
  async kindsIn(path: string, position: Position = 'only'): Promise<('points' | 'rectangles')[]> {
    const table = await this.openTable(path, undefined, position);
    const lengths = table.firstLines.map((line) => fieldsOf(line).length);
    const holds = (figure: Figure): boolean =>
      table.format === 'lines'
        ? 2 * lengths.filter((length) => length === figure).length >= lengths.length
        : findColumns(table, figure, this.options.box) !== undefined;
    const kinds = (['points', 'rectangles'] as const).filter((kind) => holds(kind === 'points' ? POINT : RECTANGLE));
    return kinds.length > 0 ? kinds : ['points', 'rectangles'];
  }

  private async open(path: string, figure: Figure, position: Position): Promise<FigureSet> {
    const table = await this.openTable(path, figure, position);
    const file = this.holdsBareLines(table, figure, position)
      ? await this.asLines(table, path, figure)
      : await this.asColumns(table, path, figure, position);
    return new FigureSet(this.sc, { ...file, path, km: this.options.km ?? false });
  }

  private openTable(path: string, figure: Figure | undefined, position: Position): Promise<Table> {
    const wanted = [...(figure === RECTANGLE ? [] : [roles.x, roles.y]), ...(figure === POINT ? [] : [BOX_ROLE])];
    const options = { ...this.options, with: position === 'only' ? undefined : path };
    return openTable(this.sc, path, options, { roles: wanted, second: position === 'second', lines: lineForm(figure) });
  }

  private namesColumns(figure: Figure, position: Position): boolean {
    const { x, y, withX, withY, box } = this.options;
    return (
      (figure === RECTANGLE ? box : (x ?? y ?? (position === 'second' ? (withX ?? withY) : undefined))) !== undefined
    );
  }

  /** A header above plain figures leaves them plain, and they are fastest read as lines. */
  private holdsBareLines(table: Table, figure: Figure, position: Position): boolean {
    if (table.format === 'lines') return true;
    const isPlain = (line: string): boolean => /^[-+.\de\s,;"]*$/i.test(line) && fieldsOf(line).length === figure;
    const isAsked = this.namesColumns(figure, position) || this.options.inputFormat || this.options.delimiter;
    return table.format === 'csv' && !isAsked && table.columns.length === figure && table.firstLines.some(isPlain);
  }

  private async asLines(table: Table, path: string, figure: Figure): Promise<Omit<FigureFile, 'path' | 'km'>> {
    const { encoding, km: onGlobe, listed = false } = this.options;
    const top = (await this.sc.describeFiles(path, { encoding })).at(0)?.firstLines() ?? [];
    const named = top
      .filter(isFigureHeader)
      .map((line) => orderInHeader(line, figure))
      .findLast(Boolean);
    const read = (yFirst: boolean): RDD<Rows> => {
      const order = named ?? (yFirst ? orderWithYFirst(figure) : undefined);
      const rows = table.chunks().mapPartitions((chunks) => readFigures(chunks, figure, listed, { order, onGlobe }));
      return this.once([path, figure, order], rows.showAs(showRows));
    };
    return {
      read,
      isBare: true,
      yFirst: named ? named[1] < named[0] : table.firstLines.some(isWkt) ? false : undefined,
    };
  }

  private async asColumns(
    table: Table,
    path: string,
    figure: Figure,
    position: Position,
  ): Promise<Omit<FigureFile, 'path' | 'km'>> {
    const columns = requireColumns(table, path, figure, this.options.box);
    const rows = await rowsOfTable(table, columns, this.options.listed ? 'line' : 'none');
    const [x, y = x] = [columns].flat().map(({ name }) => table.columns.indexOf(name));
    return {
      read: () => this.once([path, figure, columns], rows),
      isBare: table.columns.length === figure,
      // Whoever has named x and y means them in that order.
      yFirst: y < x && !this.namesColumns(figure, position),
    };
  }

  /** The same rows, asked for a second time, are cached. */
  private once(parts: unknown[], rows: RDD<Rows>): RDD<Rows> {
    const key = JSON.stringify(parts);
    const known = this.known.get(key)?.cache();
    if (!known) this.known.set(key, rows);
    return known ?? rows;
  }
}

function lineForm(figure: Figure | undefined): LineForm {
  return {
    looksLike: figure ? FIGURE_FORMS[figure].split(' ').at(-1)! : 'x,y or x1,y1,x2,y2',
    columns: figure === RECTANGLE ? ['x1', 'y1', 'x2', 'y2'] : ['x', 'y'],
    isHeader: isFigureHeader,
    split(line) {
      const fields = fieldsOf(line);
      if (fields.length === 0) return undefined;
      if (!hasMissingValue(fields, figure)) parseFigure(fields, figure);
      return fields;
    },
  };
}
