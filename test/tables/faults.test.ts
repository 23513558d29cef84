// Small inputs that once went wrong, most of them in silence.
import { join } from 'node:path';
import test from 'ava';
import { kindling, readOutput, root, tempFolder } from '../support/command.ts';
import { run } from './jobs.ts';
import { fileOf, fixture, fixtures } from './support.ts';
import { readFileSync } from 'node:fs';

const command = (line: string) =>
  run(line.split(' ').map((word) => (/\.[a-z]+$/.test(word) ? join(fixtures, 'faults', word) : word)));

const ANSWERS: [command: string, answer: string, notice?: RegExp][] = [
  ['setjoin left.csv o 0.5 --with right.txt --id id --text name', '(1,7)\t1.0\n'],
  ['setjoin left.csv o 0.5 --with right.txt', '(1,7)\t1.0\n'],
  ['setjoin left.csv o 0.5 --with renamed.csv --with-id ref --with-text business', '(1,7)\t1.0\n'],
  ['setjoin no-ids.csv o 0.5', '(1,3)\t1.0\n', /rows were numbered/],
  ['setjoin baskets.dat o 0.7 --row-ids', '(1,2)\t0.75\n'],
  ['simjoin headless.tsv o 1 0.5 --km --no-header --id 1 --text 2 --y 3 --x 4', '(11,12):0.111195, 0.5\n'],
  ['simjoin headless.tsv o 1 0.5 --km --id 1 --text 2 --y 3 --x 4', '', /--no-header/],
  ['simjoin bars.psv o 2 0.5', '(1,2):1.0, 1.0\n'],
  ['simjoin one-line.geojson o 0.1 0.5 --km', '(a,b):0.055597, 0.666667\n'],
  ['setjoin big-ids.jsonl o 0.5', '(1180000000000000001,1180000000000000002)\t1.0\n'],
  ['tweetjoin labelled.tsv o 0.5', '(1,2)\t0.5\n', /--text/],
  ['tweetjoin labelled.tsv o 0.5 --no-header --id 1 --text 4', ''],
  ['spatial o rangequery points.wkt 0,0,3,3', 'rangequery 1\n'],
  ['spatial o distancejoinquery lat-lon.csv lon-lat.csv 0.01', 'distancejoinquery 1\n'],
  ['spatial o rangejoinquery lon-lat.csv extents.csv', 'rangejoinquery 1\n'],
  ['pagerank edges.txt o', 'a\t0.333333\nb\t0.333333\nc\t0.333333\n'],
  ['setjoin commas.txt o 0.5', '', /--tokens commas/],
  ['bandjoin prices.csv price 1', '5\n', /Left out 2 rows whose price is empty, NA or NULL/],
  ['setjoin ampersand.csv o 0.1', '(1,2)\t1.0\n'],
];

for (const [line, answer, notice] of ANSWERS) {
  test.serial(line, async (t) => {
    const { result, notices } = await command(line);
    t.is(result, answer);
    if (notice) t.regex(notices, notice);
  });
}

test.serial('what cannot be read is refused with the flag to try', async (t) => {
  await t.throwsAsync(command('setjoin baskets.dat o 0.7'), { message: /used twice[^]*--row-ids/ });
  await t.throwsAsync(command('simjoin headless.tsv o 1 0.5'), {
    message: /4 columns, separated by tabs.*--no-header/,
  });
  await t.throwsAsync(command('setjoin right.txt o 0.5 --text nmae'), { message: /no column "nmae"/ });
});

test.serial('a table is read from a pipe, and from a folder', async (t) => {
  const cafes = readFileSync(join(root, 'jobs/samples/cafes.csv'));
  const pairs = '(A1,A2):0.039632, 0.75\n(A3,A10):0.036175, 0.8\n';
  const cwd = tempFolder();
  await kindling(['run', 'simjoin', '-', 'o', '0.1', '0.6', '--km'], { stdin: cafes, cwd });
  t.is(readOutput(join(cwd, 'o')), pairs);
  t.is((await run(['simjoin', tempFolder({ 'cafes.csv': cafes }), 'o', '0.1', '0.6', '--km'])).result, pairs);
  t.regex((await run(['simjoin', fileOf(cafes), 'o', '0.1', '0.6'])).notices, /degrees/);
});

test.serial('pagerank reads commas, and refuses weights by name', async (t) => {
  const ranks = async (text, ...flags) => (await run(['pagerank', fileOf(text), 'o', ...flags])).result;
  const even = 'a\t0.5\nb\t0.5\n';
  for (const text of ['a,b\nb,a\n', '"a","b"\n"b","a"\n', 'source,target,weight\na,b,1\nb,a,2\n'])
    t.is(await ranks(text), even, text);
  t.is(await ranks('citing,cited\n1,2\n2,1\n'), '1\t0.5\n2\t0.5\n');
  t.is(await ranks('x,1 y,2\ny,2 x,1\n'), 'x,1\t0.5\ny,2\t0.5\n');
  for (const text of ['a b 0.5\nb a 2\n', 'a,b,0.5\nb,a,2\n', '# edges\na\tb\t1\nb\ta\t2\n']) {
    await t.throwsAsync(ranks(text), { message: /line \d: .*--ignore-weights/ }, text);
    t.is(await ranks(text, '--ignore-weights'), even, text);
  }
});

test.serial('tweetjoin reads tab-separated lines whose cells are all quoted', async (t) => {
  t.is(
    (await run(['tweetjoin', fileOf('"1"\t"rain at last"\n"2"\t"rain, at last"\n'), 'o', '0.5'])).result,
    '(1,2)\t1.0\n',
  );
});

test.serial('a feature that is not a point is a bad line', async (t) => {
  const text = String(fixture('faults/one-line.geojson'));
  for (const geometry of ['{"type":"LineString","coordinates":[[0,0],[1,1]]}', 'null']) {
    const path = fileOf(
      text.replace(
        ']}}]}',
        `]}},\n{"type":"Feature","id":"c","properties":{"name":"Old Mill"},"geometry":${geometry}}]}`,
      ),
    );
    await t.throwsAsync(run(['simjoin', path, 'o', '1', '0.5']), { message: /line 2: expected a point/ });
    t.regex((await run(['simjoin', path, 'o', '1', '0.5', '--skip-bad-lines'])).notices, /Left out 1 bad line/);
    t.regex((await run(['setjoin', path, 'o', '1'])).result, /^\(a,c\)/);
  }
});

test.serial('the first bad line is the one that is named, whatever kinds of fault follow it', async (t) => {
  const later = ['3,0,0', '3,0,x,a', '3,0,0,"a"b', '3,0,0,\0', ',0,0,a'];
  for (const first of later) {
    const path = fileOf(`id,x,y,text\n1,0,0,a\n${first}\n${later.join('\n')}\n`);
    await t.throwsAsync(run(['simjoin', path, 'o', '1', '1'], { partitions: 1 }), { message: /line 3:/ }, first);
    t.regex(
      (await run(['simjoin', path, 'o', '1', '1', '--skip-bad-lines'])).notices,
      /6 bad lines\. The first: .*line 3:/,
      first,
    );
  }
});

test.serial('and also when a later partition meets its bad line sooner', async (t) => {
  const lines = Array.from({ length: 200_000 }, (_, id) =>
    id < 99_000 ? `${id}#(0,0)#a b c\n` : `${id}#(0;0)#a b c\n`,
  );
  await t.throwsAsync(run(['simjoin', fileOf(lines.join('')), 'o', '1', '1'], { master: 'local[2]', partitions: 2 }), {
    message: /line 99001:/,
  });
});

test.serial('a limit that was passed is named with its line', async (t) => {
  const simjoin = (text) => run(['simjoin', fileOf(text), 'o', '1', '1']);
  await t.throwsAsync(simjoin(`1#(0,0)#a\n2#(0,0)#${'a'.repeat(65 * 2 ** 20)}\n`), {
    message: /line 2: .*limit of 64 MB/,
  });
  const cell = `${'a,'.repeat(500)}\n`.repeat(17_000);
  await t.throwsAsync(simjoin(`id,x,y,text\n1,0,0,a\n2,0,0,"${cell}"\n`), { message: /line 3: .*limit of 16 MB/ });
  const titles = 'A title\n'.repeat(11);
  await t.throwsAsync(simjoin(`${titles}id,x,y,text\n1,0,0,a\n2,0,0,a\n`), {
    message: /line 12, past the limit of 10 title lines/,
  });
  await t.throwsAsync(simjoin(`${titles}1#(0,0)#a\n`), { message: /limit/ });
});
