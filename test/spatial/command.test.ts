import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import spatial from '../../jobs/spatial.ts';
import { kindling, readOutput, root, tempFolder } from '../support/command.ts';
import { printedBy, withContext } from './in-process.ts';

const [wells, fields] = ['wells', 'fields'].map((name) => join(root, `jobs/samples/${name}.csv`));

test.serial('the samples give a folder and a line for each query, under its name as typed', async (t) => {
  const cwd = tempFolder();
  const queries = [
    ['DistanceJoinQuery', wells, wells, '1.5'],
    ['rangequery', '-', '-1,3,3,-1'],
    ['RANGEJOINQUERY', wells, fields],
    ['distancequery', '-', '2,3', '1'],
  ];
  const ran = await kindling(['run', 'spatial', 'result/output', ...queries.flat()], {
    cwd,
    stdin: readFileSync(wells),
  });
  const expected = ['DistanceJoinQuery 18', 'rangequery 4', 'RANGEJOINQUERY 10', 'distancequery 3'];
  t.deepEqual(ran, { status: 0, stdout: `${expected.join('\n')}\n`, stderr: '' });
  for (const [i, line] of expected.entries()) {
    t.is(readFileSync(join(cwd, `result/output${i}/part-00000`), 'utf8'), `${line.replace(' ', '\n')}\n`);
  }
});

test.serial('files as people save them give the same rows', (t) =>
  withContext({}, async (sc) => {
    const clean = '1.5,2\n-3,4.25\n';
    const files = {
      header: `Wells, as of 2024\nx,y\n${clean}`,
      windows: '\ufeff1.5,2\r\n\r\n-3,4.25',
      padded: ' 1.5 ,\t2 \n,\n-3, 4.25,\n',
      spaces: 'x y\n1.5 2\n-3\t4.25\n',
      semicolons: 'x;y\n1,5;2\n-3;4,25\n',
      quoted: '"x","y"\n"1.5","2"\n"-3,4.25"\n',
      gzip: gzipSync(clean),
      utf16: Buffer.from(`\ufeff${clean}`, 'utf16le'),
    };
    const folder = tempFolder(files);
    for (const name of Object.keys(files)) {
      await printedBy(spatial, sc, [join(folder, 'out'), '--rows', 'rangequery', join(folder, name), '-9,-9,9,9']);
      t.is(readOutput(join(folder, 'out0-rows')), clean, name);
    }
  }),
);

test.serial('a bad line is named, or left out on request', (t) =>
  withContext({}, async (sc) => {
    const notices: string[] = [];
    sc.on((event) => event.type === 'notice' && notices.push(event.message));
    const causes = {
      '1,2,3': 'there are 3 fields',
      '1': 'there is 1 field',
      '1,north': 'field 2 is not a finite number',
      'NaN,NaN': 'field 1 is not a finite number',
      'east,2': 'field 1 is not a finite number',
      '1.2.3,4': 'field 1 is not a finite number',
      '-,.': 'field 1 is not a finite number',
      [`1,${'9'.repeat(400)}`]: 'field 2 is not a finite number',
    };
    for (const [line, cause] of Object.entries(causes)) {
      const folder = tempFolder({ p: `${line}\n1,1\n2,2\n` });
      const argv = [join(folder, 'out'), 'distancejoinquery', join(folder, 'p'), join(folder, 'p'), '5'];
      const error = await t.throwsAsync(printedBy(spatial, sc, argv));
      t.true(error.message.includes(`p, line 1: expected a point x,y, but ${cause}`), error.message);
      t.false(existsSync(join(folder, 'out0')));
      t.is(await printedBy(spatial, sc, [...argv, '--skip-bad-lines']), 'distancejoinquery 4\n');
      t.regex(notices.pop()!, /^Left out 1 bad line/);
    }
  }),
);

test.serial('a mistake in any query is refused before the first one runs', (t) =>
  withContext({}, async (sc) => {
    const folder = tempFolder({ 'in1/part-00000': '1,1\n', 'in1/_SUCCESS': '', 'busy1/notes.txt': 'mine' });
    const good = ['rangequery', wells, '0,0,1,1'];
    const mistakes: [string, string[], RegExp][] = [
      ['out', ['nearestquery', wells], /'nearestquery' is not a query/],
      ['out', ['distancequery', wells, '1,1'], /distancequery takes POINTS x,y D/],
      ['out', ['distancequery', wells, '1,1', '-1'], /distance must be a finite number, 0 or more/],
      ['out', ['rangequery', wells, '1,1'], /expected a rectangle x1,y1,x2,y2, but there are 2 fields/],
      ['out', ['rangejoinquery', wells, join(folder, 'absent.csv')], /absent\.csv/],
      ['in', ['rangequery', join(folder, 'in1'), '0,0,1,1'], /in1.*input/s],
      ['busy', good, /busy1/],
    ];
    for (const [output, words, message] of mistakes) {
      await t.throwsAsync(printedBy(spatial, sc, [join(folder, output), ...good, ...words]), { message });
      t.false(existsSync(join(folder, `${output}0`)), `${message}`);
    }
  }),
);

test.serial('an empty file matches nothing', (t) =>
  withContext({ memory: '1m' }, async (sc) => {
    const folder = tempFolder({ none: '', many: '1,2,3,4\n'.repeat(1000) });
    const [out, none, many] = ['out', 'none', 'many'].map((name) => join(folder, name));
    const argv = [
      out,
      '--rows',
      'rangejoinquery',
      none,
      many,
      'rangejoinquery',
      wells,
      none,
      'rangequery',
      none,
      '0,0,1,1',
    ];
    t.is(await printedBy(spatial, sc, argv), 'rangejoinquery 0\nrangejoinquery 0\nrangequery 0\n');
  }),
);
