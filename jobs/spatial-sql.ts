import { arg, job } from 'kindling';
import { fieldsOf, parseFigure, POINT, RECTANGLE, shapesOf } from 'kindling/joins';
import { countMatches, listMatches } from './spatial/matches.ts';
import { Tables } from './spatial/tables.ts';
import { figureIn, filesByName, parseTable } from './spatial-sql/catalogue.ts';
import { parseSelect } from './spatial-sql/parse.ts';
import { plan } from './spatial-sql/plan.ts';
import { printPairs } from './spatial-sql/print.ts';

export default job({
  about: 'Query files of points and rectangles in SQL, with ST_Contains and ST_Within. A line is the column _c0.',
  args: { sql: arg.text({ about: `such as "select * from point where ST_Within(point._c0, '1.5,2', 10)"` }) },
  options: {
    table: arg.custom(parseTable, { many: true, name: 'NAME=FILE', about: 'a table of lines x,y or x1,y1,x2,y2' }),
    skipBadLines: arg.flag({ about: 'leave out malformed lines, and say how many' }),
  },
  async run(sc, { sql, table, skipBadLines }) {
    const select = await parseSelect(sql, filesByName(table));
    const figures = await Promise.all(select.from.map(({ path }) => figureIn(sc, path)));
    const listsRows = select.counts === 0;
    const tables = new Tables(sc, { labelled: listsRows, cached: listsRows, skipBadLines });
    const { matches, columns } = plan(select, figures, tables);

    if (listsRows) return printPairs(sc, await listMatches(sc, matches), columns, select.limit);
    const count = await countMatches(sc, matches);
    if (select.limit > 0) console.log(Array(select.counts).fill(count).join('\t'));
  },
});

/** Whether the rectangle `'x1,y1,x2,y2'` holds the point `'x,y'`, on its boundary too. They may come in either order. */
export function ST_Contains(rectangle: string, point: string): boolean {
  const [corners, spot] = [fieldsOf(rectangle), fieldsOf(point)].sort((a, b) => b.length - a.length);
  const [x, y] = parseFigure(spot, POINT);
  return shapesOf({ width: RECTANGLE, numbers: parseFigure(corners, RECTANGLE) }, 0).holds(0, x, y) === 1;
}

/** Whether two points, each `'x,y'`, are at most `distance` apart in the plane. */
export function ST_Within(point: string, other: string, distance: number): boolean {
  const [x, y] = parseFigure(fieldsOf(point), POINT);
  return shapesOf({ width: POINT, numbers: parseFigure(fieldsOf(other), POINT) }, distance).holds(0, x, y) === 1;
}
