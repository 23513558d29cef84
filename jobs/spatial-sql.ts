import { arg, job } from 'kindling';
import { fieldsOf, FigureFiles, figureOptions, parseFigure, POINT, RECTANGLE, shapesOf } from 'kindling/joins';
import { filesByName, parseTable } from './spatial-sql/catalogue.ts';
import { parseSelect } from './spatial-sql/parse.ts';
import { plan } from './spatial-sql/plan.ts';

export default job({
  about: 'Query files of points and rectangles in SQL, with ST_Contains and ST_Within. A line is the column _c0.',
  args: { sql: arg.text({ about: `such as "select * from point where ST_Within(point._c0, '1.5,2', 10)"` }) },
  options: {
    table: arg.custom(parseTable, { many: true, name: 'NAME=FILE', about: 'a file of points or of rectangles' }),
    ...figureOptions,
  },
  async run(sc, { sql, table, ...options }) {
    const select = await parseSelect(sql, filesByName(table));
    const { counts, limit } = select;
    const { matches, sides } = await plan(select, new FigureFiles(sc, { ...options, listed: counts === 0 }));

    if (counts > 0) {
      const count = await matches.count();
      if (limit > 0) console.log(Array(counts).fill(count).join('\t'));
    } else {
      for await (const page of matches.text({ sides, limit })) if (!(await print(page))) break;
    }
  },
});

/** Resolves when the reader has taken the text, or with false when it has left, as `head` does. */
function print(text: Uint8Array): Promise<boolean> {
  return new Promise((done) => process.stdout.write(text, (error) => done(!error)));
}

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
