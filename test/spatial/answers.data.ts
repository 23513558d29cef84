import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { command, kindling, linesOf, readOutput, root, start, tempFolder } from '../support/command.ts';
import { contains, countOf, within } from './scenes.ts';

const cwd = join(root, '../shared/data/spatial');
const linesIn = (name: string) => readFileSync(join(cwd, name), 'utf8').trim().split(/\r?\n/);
const numbersOf = (line: string) => line.split(',').map(Number);

const answers = {
  'rangequery arealm10000.csv -93.63173,33.0183,-93.359203,33.219456': 4,
  'rangejoinquery arealm10000.csv zcta10000.csv': 7612,
  'distancequery arealm10000.csv -88.331492,32.324142 1': 302,
  'distancejoinquery arealm10000.csv arealm10000.csv 0.1': 123362,
  'rangejoinquery arealm.csv zcta510.csv': 222961,
  'distancejoinquery arealm.csv arealm.csv 0.1': 3299044,
  'rangejoinquery taxi-pickups.csv taxi-zones.csv': 23177,
};

for (const memory of ['1g', '4m']) {
  test(`the known counts, in ${memory}`, async (t) => {
    const words = Object.keys(answers).flatMap((query) => query.split(' '));
    const { stdout } = await kindling(['run', '--memory', memory, 'spatial', join(tempFolder(), 'out'), ...words], {
      cwd,
    });
    t.deepEqual(
      linesOf(stdout),
      Object.entries(answers).map(([query, count]) => `${query.split(' ')[0]} ${count}`),
    );
  });
}

test('the published pickups of each taxi zone', async (t) => {
  const out = join(tempFolder(), 'out');
  await kindling(['run', 'spatial', out, '--rows', 'rangejoinquery', 'taxi-pickups.csv', 'taxi-zones.csv'], { cwd });
  const counts = new Map<string, number>();
  for (const line of linesOf(readOutput(`${out}0-rows`))) {
    const zone = line.split('\t')[1];
    counts.set(zone, (counts.get(zone) ?? 0) + 1);
  }
  const found = [...counts].map(([zone, count]) => `"${zone}",${count}`);
  t.deepEqual(found.sort(), linesIn('taxi-pickups-per-zone.expected.csv').sort());
});

const sql = (statement: string) => [
  'run',
  'spatial-sql',
  '--table',
  'point=arealm10000.csv',
  '--table',
  'rectangle=zcta10000.csv',
  statement,
];
const rowsOf = async (statement: string) => linesOf((await kindling(sql(statement), { cwd })).stdout);

test('the statements on one table', async (t) => {
  const points = linesIn('arealm10000.csv');
  for (const rectangle of ['-155.940114,19.081331,-155.618917,19.5307', '-93.63173,33.0183,-93.359203,33.219456']) {
    const expected = points.filter((point) => contains(numbersOf(rectangle), numbersOf(point)));
    const ran = await kindling(sql(`select * from point where ST_Contains(point._c0,'${rectangle}')`), { cwd });
    t.deepEqual([ran.status, linesOf(ran.stdout)], [0, expected]);
  }
  t.deepEqual(
    await rowsOf("select * from point where ST_Within(point._c0,'-88.331492,32.324142',10)"),
    points.filter((point) => within(numbersOf(point), [-88.331492, 32.324142], 10)),
  );
});

test('the range join in SQL', async (t) => {
  const rows = await rowsOf('select * from rectangle,point where ST_Contains(rectangle._c0,point._c0)');
  t.is(rows.length, 7612);
  t.true(rows.map((row) => row.split('\t').map(numbersOf)).every(([rectangle, point]) => contains(rectangle, point)));
});

test('the distance join in SQL, whose rows are more than the memory budget', async (t) => {
  const points = linesIn('arealm10000.csv').map(numbersOf);
  const expected = countOf(points, points, (a, b) => within(a, b, 10));
  const [, ...argv] = sql('select * from point p1, point p2 where ST_Within(p1._c0, p2._c0, 10)');
  const pipeline = ['-c', '"$@" | wc -l', 'sh', process.execPath, command, 'run', '--memory', '256m', ...argv];
  const { stdout, stderr } = await start('sh', pipeline, { cwd, stdin: '' }).outcome;
  t.deepEqual([Number(stdout), stderr], [expected, '']);
});
