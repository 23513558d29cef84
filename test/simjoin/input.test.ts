import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { Context, runJob } from 'kindling';
import simjoin from '../../jobs/simjoin.ts';
import { linesOf, root, tempFolder } from '../support/command.ts';
import { fileOf, resultOf } from './support.ts';

const sc = new Context({ partitions: 3 });
let notices: string[] = [];
sc.on((event) => event.type === 'notice' && notices.push(event.message));
test.beforeEach(() => void (notices = []));
test.after.always(() => sc.stop());

const run = (text, ...rest) => resultOf(simjoin, sc, fileOf(text), ...rest);
const runCsv = (text, ...rest) => resultOf(simjoin, sc, fileOf(text, 'in.csv'), ...rest);
const CLEAN = '1#(0,0)#a café\n2#(0.5,-0.001)#café a\n';
const PAIR = '(1,2):0.500001, 1.0\n';

test.serial('the same records, typed and saved in other ways', async (t) => {
  const variants = [
    CLEAN.replaceAll('\n', '\r\n'),
    CLEAN.trimEnd(),
    CLEAN.normalize('NFD'),
    `\n  \n${CLEAN.replace('\n', '\n\t\n')}\n`,
    ' 1\t# ( 0 , 0 ) #\ta   café \n2 #(\t+.5,-1e-3\t)# café\ta a\t\n',
    '1\u00a0#(0.,-0)#a\u00a0café\n2#(5E-1,−0.001)#\u3000café\u2003a\x1f\n',
    '1#(0,0)#a café\n2#(0.50000000000000000000000001,-0.001)#café a\n',
    Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    gzipSync(CLEAN),
  ];
  for (const variant of variants) t.is(await run(variant, 1, 1), PAIR, JSON.stringify(String(variant)));
});

test.serial('a title and a header are skipped, with a notice', async (t) => {
  t.is(await run(`Cafés, 2024\nid#(x,y)#terms\n${CLEAN}`, 1, 1), PAIR);
  t.regex(notices.join('\n'), /line 1: skipped as a header: Cafés, 2024\n.*line 2: skipped as a header: id#/);
});

test.serial('a malformed line is named, even the first, and leaves no output', async (t) => {
  const faults = {
    '3 (1,2) a': /expected id#\(x,y\)#terms/,
    '3#(1;2)#a': /expected a place such as/,
    '3#(1,2,3)#a': /expected a place such as/,
    '3#(NaN,2)#a': /a finite number for x, but found "NaN"/,
    '3#(1,1e999)#a': /a finite number for y/,
    '3#(1,)#a': /a finite number for y/,
    '3#(0x10,1)#a': /a finite number for x/,
    '#(1,2)#a': /expected an id/,
    [`${'9'.repeat(4097)}#(1,2)#a`]: /over the limit of 4096 bytes/,
  };
  for (const [index, [line, cause]] of Object.entries(faults).entries()) {
    const [text, number] = index % 2 ? [`${line}\n${CLEAN}`, 1] : [`${CLEAN}${line}\n`, 3];
    const output = join(tempFolder(), 'out');
    const error = await t.throwsAsync(runJob(simjoin, sc, [fileOf(text), output, '1', '1']), { message: cause });
    t.true(error.message.includes(`in.txt, line ${number}:`), error.message);
    t.false(existsSync(output));
  }
});

test.serial('an id that is used twice names both lines', async (t) => {
  const message = /in\.txt, line 4: the id 1 is used twice, here and on line 1\n {2}1#\(0,0\)#a café\n {2}1 #\(9,9\)#z/;
  await t.throwsAsync(run(`${CLEAN}\n1 #(9,9)#z\n`, 1, 1), { message });
  await t.throwsAsync(run(`${CLEAN}2#(0,0)#a\n${CLEAN}`, 1, 1), { message: /line 3: the id 2 is used twice/ });
  await t.throwsAsync(run(CLEAN, 1, 1, '--with', fileOf('5#(0,0)#a\n5#(0,0)#a\n', 'other.txt')), {
    message: /other\.txt, line 2: the id 5/,
  });
  await t.throwsAsync(runCsv('id,x,y,text\n1,0,0,"a\nb"\n1,0,0,c\n', 1, 1), {
    message: /line 4: the id 1 is used twice, here and on line 2/,
  });
});

test.serial('--skip-bad-lines counts what it leaves out, and keeps the first line with an id', async (t) => {
  t.is(await run(`${CLEAN}oops\n1#(0,0)#a\n3#(x,0)#a\n2#(0,0)#a café\n`, 1, 0.5, '--skip-bad-lines'), PAIR);
  t.regex(notices.join('\n'), /Left out 2 bad lines/);
  t.regex(notices.join('\n'), /Left out 2 lines whose id an earlier line has/);
});

test.serial('ids are written as typed, in natural order', async (t) => {
  const ids = [
    '-10',
    '-9',
    '007',
    '7',
    '+8',
    '10',
    '9'.repeat(40),
    `1${'0'.repeat(300)}`,
    'A2',
    'A10',
    'A10b',
    'New York',
    'a1',
    'é',
    '東京',
  ];
  const text = (order: string[]) => order.map((id) => `${id}#(0,0)#a\n`).join('');
  const expected = ids.flatMap((a, i) => ids.slice(i + 1).map((b) => `(${a},${b}):0.0, 1.0`));
  t.deepEqual(linesOf(await run(text(ids), 0, 1)), expected);
  t.deepEqual(linesOf(await run(text(ids.toReversed()), 0, 1)), expected);
});

test.serial('--records appends the two lines', async (t) => {
  t.is(await run('2#(0,1)#a  b\n 1 #(0,0)#b a\n', 1, 1, '--records'), '(1,2):1.0, 1.0\t 1 #(0,0)#b a\t2#(0,1)#a  b\n');
});

test.serial('--with pairs left ids with right ids, which may be the same', async (t) => {
  const right = fileOf('id,x,y,text\n1,0,0,A Café\n0,0,1,a café b\n', 'right.csv');
  t.is(await run('1#(0,0)#a café\n', 1, 0.5, '--with', right), '(1,0):1.0, 0.666667\n(1,1):0.0, 1.0\n');
});

test.serial('--format csv writes a table in which text stays text', async (t) => {
  t.is(await run('', 1, 1, '--format', 'csv'), 'id1,id2,distance,similarity\n');
  const text = '-5#(0,0)#a\n=cmd|"x",y#(0,0)#a\n';
  t.deepEqual(linesOf(await run(text, 1, 1, '--format', 'csv', '--records')), [
    'id1,id2,distance,similarity,record1,record2',
    `-5,"'=cmd|""x"",y",0.0,1.0,"'-5#(0,0)#a","'=cmd|""x"",y#(0,0)#a"`,
  ]);
});

test.serial('a CSV file: usual columns are found, and others are named', async (t) => {
  const cafes = await resultOf(simjoin, sc, join(root, 'jobs/samples/cafes.csv'), 0.1, 0.6, '--km');
  t.is(cafes, '(A1,A2):0.039632, 0.75\n(A3,A10):0.036175, 0.8\n');
  t.regex(notices[0], /--x "longitude" --y "latitude" --text "name"/);

  const table = 'Nr;East;North;Title;Tags\n1;0;0;A;Caf&eacute;\n2;0,5;-0,001;café!;a\n'.replace(
    'Caf&eacute;',
    '"Caf&eacute;"',
  );
  const columns = ['--id', 'nr', '--x', 'east', '--y', 'north', '--text', 'title', '--text', 'tags'];
  t.is(await runCsv(table, 1, 1, ...columns), PAIR);
  t.is(await run(table, 1, 1, ...columns), PAIR);
  await t.throwsAsync(runCsv(table, 1, 1), { message: /has no column called x.*Name one with --x.*"East"/ });
  await t.throwsAsync(runCsv('id,x,y,text\n1,,0,a\n', 1, 1), { message: /line 2: expected a finite number for x/ });
});

test.serial('--km refuses a place that is not on the globe', async (t) => {
  await t.throwsAsync(run('1#(40,-120)#a\n', 1, 1, '--km'), {
    message: /line 1: expected a latitude from -90 to 90 for y/,
  });
});

test.serial('d and s are checked', async (t) => {
  await t.throwsAsync(run(CLEAN, -1, 1), { message: /\bd\b/i });
  await t.throwsAsync(run(CLEAN, 1, 1.5), { message: /\bs\b/i });
});
