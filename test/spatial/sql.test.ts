import { join } from 'node:path';
import test from 'ava';
import spatialSql, { ST_Contains, ST_Within } from '../../jobs/spatial-sql.ts';
import { linesOf, startKindling, tempFolder } from '../support/command.ts';
import { CLUSTERS, printedBy, withContext } from './in-process.ts';
import { contains, pairsOf, scenes, textOf, within } from './scenes.ts';

const { points, rectangles } = scenes(900, 4)['even spread'];
const folder = tempFolder({ p: `x,y\n${textOf(points)}`, r: textOf(rectangles), none: '', bad: '1,2,3,4\n1,1\n2,2\n' });
const tables = Object.entries({ point: 'p', Rectangle: 'r', nothing: 'none', bad: 'bad' }).map(
  ([name, file]) => `--table=${name}=${join(folder, file)}`,
);

const box = [-20, 30, 25, -10];
const inBox = points.filter((point) => contains(box, point));
const nearOrigin = (point: number[]) => within(point, [0, 0], 22);
const inside = pairsOf(rectangles, points, contains);
const cells = (line: string, ...order: number[]) => order.map((i) => line.split('\t')[i]).join('\t');

const inOrder: Record<string, unknown[]> = {
  [`select * from point where ST_Contains(point._c0,'${box}')`]: inBox,
  [`SELECT _C0 FROM Point WHERE st_contains('${box}', _c0) LIMIT 5;`]: inBox.slice(0, 5),
  [`select p.* from point as p where ST_Within('0,0', p._c0, +2.2e1) and (ST_Contains(_c0, '${box}'))`]:
    inBox.filter(nearOrigin),
  [`select * from rectangle where ST_Contains(_c0, '${points[3]}')`]: rectangles.filter((r) => contains(r, points[3])),
  'select * from rectangle limit all': rectangles,
  'select * from point limit 0': [],
  'select count(*) as n from point': [points.length],
  'select count(*) from point limit 0': [],
  'select count(*) from point a, point b where ST_Within(a._c0, b._c0, 0)': [points.length],
  'select count(*), count(*) from rectangle r join point p on ST_Contains(r._c0, p._c0)': [
    `${inside.length}\t${inside.length}`,
  ],
  'select count(*) from nothing, point where ST_Contains(nothing._c0, point._c0)': [0],
  'select * from nothing, rectangle where ST_Contains(nothing._c0, rectangle._c0)': [],
};

const inAnyOrder: Record<string, string[]> = {
  'select * from rectangle,point where ST_Contains(rectangle._c0,point._c0)': inside,
  'select * from point,rectangle where ST_Contains(point._c0,rectangle._c0)': inside.map((line) => cells(line, 1, 0)),
  'select p._c0, r._c0, p._c0 from rectangle r, point p where ST_Contains(p._c0, r._c0)': inside.map((line) =>
    cells(line, 1, 0, 1),
  ),
  'select * from point p1, point p2 where ST_Within(p1._c0, p2._c0, 10)': pairsOf(points, points, (a, b) =>
    within(a, b, 10),
  ),
  [`select * from point a inner join point b on ST_Within(a._c0, b._c0, 9) and ST_Within(b._c0, a._c0, 6)
    where ST_Contains('${box}', a._c0) and ST_Within(b._c0, '0,0', 22)`]: pairsOf(
    inBox,
    points.filter(nearOrigin),
    (a, b) => within(a, b, 6),
  ),
};

for (const cluster of CLUSTERS.slice(0, 2)) {
  test.serial(`answers as brute force does on ${JSON.stringify(cluster)}`, (t) =>
    withContext(cluster, async (sc) => {
      const ask = async (sql: string, ...flags: string[]) =>
        linesOf(await printedBy(spatialSql, sc, [...tables, ...flags, sql]));
      for (const [sql, rows] of Object.entries(inOrder)) t.deepEqual(await ask(sql), rows.map(String), sql);
      for (const [sql, rows] of Object.entries(inAnyOrder)) {
        const all = await ask(sql);
        t.true(rows.length > 300, sql);
        t.is(all.toSorted().join('\n'), rows.toSorted().join('\n'), sql);
        t.deepEqual(await ask(`${sql} limit 300`), all.slice(0, 300), sql);
      }
      await t.throwsAsync(ask('select * from bad'), { message: /line 1: expected a point/ });
      t.deepEqual(await ask('select * from bad', '--skip-bad-lines'), ['1,1', '2,2']);
    }),
  );
}

const joined = 'ST_Contains(r._c0, p._c0)';
const refusals = {
  'select distinct * from point': 'DISTINCT is not',
  'select * from point order by _c0': 'ORDER BY is not',
  'select count(*) from point group by _c0': 'GROUP BY is not',
  'select count(*) from point having true': 'HAVING is not',
  'select * from point limit 1 offset 1': 'OFFSET is not',
  'select * into other from point': 'INTO is not',
  'with t as (select * from point) select * from t': 'WITH is not',
  'select * from point union select * from point': 'UNION is not',
  'select * from (select * from point) t': 'A subquery is not',
  'select * from point; select * from point': 'More than one statement is not',
  'delete from point': 'DELETE is not',
  'select 1': 'SELECT without FROM is not',
  'select max(_c0) from point': 'The function max in the select list is not',
  'select count(_c0) from point': 'count of anything but * is not',
  'select count(*) over () from point': 'OVER is not',
  'select count(*), _c0 from point': 'count(*) beside a column is not',
  'select * from point a, point b': 'A cross join is not',
  'select * from point a, point b, point c': 'more than two tables is not',
  [`select * from rectangle r left join point p on ${joined}`]: 'LEFT JOIN is not',
  'select * from rectangle natural join point': 'NATURAL JOIN is not',
  [`select * from rectangle r, point p where ${joined} or ${joined}`]: 'OR in a condition is not',
  [`select * from rectangle r, point p where not ${joined}`]: 'NOT in a condition is not',
  "select * from point where _c0 = '1,2'": 'The operator = in a condition is not',
  "select * from point where _c0 like '1%'": 'LIKE in a condition is not',
  "select * from point where ST_Touches(_c0, '1,2')": 'The function st_touches in a condition is not',
  "select * from point where ST_Within(_c0, '1,2', 1 + 2)": 'The operator + as a distance is not',
  "select * from point where ST_Within('1,2', '1,2', 1)": 'ST_Within of two constants is not',
  'select * from point where ST_Within(_c0, _c0, 1)': 'ST_Within of a column with itself is not',
  "select * from point where ST_Within(_c0, '1,2')": 'ST_Within takes two points and a distance',
  "select * from point where ST_Within(_c0, '1,2', -1)": 'the distance must be a finite number, 0 or more',
  "select * from point where ST_Contains(_c0, '1,2,3')": 'but there are 3 fields',
  "select * from point where ST_Contains(_c0, '1,2')": 'point holds points and the constant is a point',
  'select * from rectangle r, point p where ST_Within(r._c0, p._c0, 1)': 'needs two points, but r holds rectangles',
  [`select _c0 from rectangle r, point p where ${joined}`]: '_c0 is ambiguous',
  'select x from point': 'There is no column x',
  'select point._c0 from point p': 'FROM has no table point, only p',
  'select * from point, point': 'Both tables are called point',
  'select * from lakes': 'There is no table lakes',
  'select * from point limit -1': 'LIMIT takes a whole number',
  'select * form point': 'syntax error at or near "form"',
  ' ': 'holds no statement',
};

test.serial('names what it refuses', (t) =>
  withContext({}, async (sc) => {
    for (const [sql, words] of Object.entries(refusals)) {
      const error = await t.throwsAsync(printedBy(spatialSql, sc, [...tables, sql]), { name: 'UsageError' }, sql);
      t.true(error.message.includes(words), `${sql}: ${error.message}`);
    }
  }),
);

test.serial('ten billion rows begin at once, and end cleanly when the reader leaves', async (t) => {
  const cwd = tempFolder({ p: '1,2\n'.repeat(100_000) });
  const sql = 'select * from p a, p b where ST_Within(a._c0, b._c0, 1)';
  const running = startKindling(['run', 'spatial-sql', '--table', 'p=p', sql], { cwd, stdin: '' });
  await running.shows('1,2\t1,2\n');
  running.child.stdout.destroy();
  t.like(await running.outcome, { status: 0, stderr: '' });
});

test('the two functions are exported', (t) => {
  t.deepEqual(
    [ST_Contains('3,0,0,3', '3,1'), ST_Contains('3,1', '0,0,3,3'), ST_Contains('0,0,3,3', '3.1,1')],
    [true, true, false],
  );
  t.deepEqual([ST_Within('0,0', ' 3, 4', 5), ST_Within('0,0', '3,4', 4.999)], [true, false]);
  t.throws(() => ST_Contains('1,1', '1,1'), { message: /expected a rectangle/ });
});
