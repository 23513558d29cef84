import { join } from 'node:path';
import test from 'ava';
import { Context, runJob } from 'kindling';
import setjoin from '../../jobs/setjoin.ts';
import simjoin from '../../jobs/simjoin.ts';
import tweetjoin from '../../jobs/tweetjoin.ts';
import { fileOf, resultOf } from '../simjoin/support.ts';
import { linesOf, readOutput, tempFolder } from '../support/command.ts';

const sc = new Context();
let notices = '';
sc.on((event) => event.type === 'notice' && (notices += `${event.message}\n`));
test.beforeEach(() => void (notices = ''));
test.after.always(() => sc.stop());

const fixture = (name) => join(import.meta.dirname, 'fixtures', name);
const sets = (name, ...rest) => resultOf(setjoin, sc, fixture(name), ...rest);
const places = (name, ...rest) => resultOf(simjoin, sc, fixture(name), ...rest);

test.serial('trigrams see through accents, punctuation and typos, in any script', async (t) => {
  const pairs = ['(1,2)\t1.0', '(3,4)\t1.0', '(5,6)\t0.5', '(7,8)\t0.583333', '(9,10)\t1.0'];
  t.deepEqual(linesOf(await sets('spellings.csv', 0.5, '--tokens', 'trigrams')), pairs);
  t.is(await sets('ampersand.csv', 0.1), '(1,2)\t1.0\n');
});

test.serial('terms that end in commas get a notice that names the flag', async (t) => {
  t.is(await sets('commas.txt', 0.5, '--tokens', 'commas'), '(1,2)\t1.0\n');
  await resultOf(setjoin, sc, fileOf('1 well, that is a long way to say it\n2 and so is this\n'), 0.5);
  t.is(notices, '');
  t.is(await sets('commas.txt', 0.5), '');
  t.regex(notices, /--tokens commas/);
});

test.serial('two files may name their columns differently', async (t) => {
  t.is(await sets('left.csv', 0.5, '--with', fixture('right.txt'), '--id', 'id', '--text', 'name'), '(1,7)\t1.0\n');
  const renamed = ['--with', fixture('renamed.csv'), '--with-id', 'ref', '--with-text', 'business'];
  t.is(await sets('left.csv', 0.5, ...renamed), '(1,7)\t1.0\n');
  t.deepEqual(linesOf(await sets('left.csv', 0.5, ...renamed, '--format', 'csv', '--show', 'name')), [
    'id1,id2,similarity,name1,name2',
    '1,7,1.0,Blue Heron Cafe,Blue Heron Cafe',
  ]);
});

test.serial('records without ids are numbered', async (t) => {
  t.is(await sets('no-ids.csv', 0.5), '(1,3)\t1.0\n');
  t.regex(notices, /numbered/);
  await t.throwsAsync(sets('baskets.dat', 0.7), { message: /is used twice[^]*--row-ids/ });
  t.is(await sets('baskets.dat', 0.7, '--row-ids'), '(1,2)\t0.75\n');
  t.is(await resultOf(simjoin, sc, fileOf('(0,0)#a\n#(0,1)#a\n'), 1, 1, '--row-ids'), '(1,2):1.0, 1.0\n');
});

test.serial('tables of other forms', async (t) => {
  const byNumber = ['--no-header', '--id', 1, '--text', 2, '--y', 3, '--x', 4];
  t.regex(await places('headless.tsv', 1, 0.5, '--km', ...byNumber), /^\(11,12\):.*\n$/);
  t.is(await places('bars.psv', 2, 0.5), '(1,2):1.0, 1.0\n');
  t.regex(await places('one-line.geojson', 0.1, 0.5, '--km'), /^\(a,b\):.*, 0\.666667\n$/);
  t.is(await sets('big-ids.jsonl', 0.5), '(1180000000000000001,1180000000000000002)\t1.0\n');
});

test.serial('tweetjoin: further columns get a notice, and can be left out', async (t) => {
  await resultOf(tweetjoin, sc, fixture('labelled.tsv'), 0.5);
  t.regex(notices, /--text/);
  t.is(await resultOf(tweetjoin, sc, fixture('labelled.tsv'), 0.5, '--no-header', '--id', 1, '--text', 4), '');
  t.is(
    await resultOf(tweetjoin, sc, fileOf('"1"\t"Storm, again"\n"2"\t"storm again"\n', 'in.tsv'), 0.5),
    '(1,2)\t1.0\n',
  );
});

test.serial('notices: records without terms, and d in degrees', async (t) => {
  await resultOf(simjoin, sc, fileOf('id,lon,lat,name\n1,0,0,a\n2,0,0,?\n3,0,0,\n', 'in.csv'), 1, 0.5);
  t.regex(notices, /^2 records have no terms\.$/m);
  t.regex(notices, /d is in degrees.*--km/);
});

test.serial('--show keeps text as text, and numbers as numbers', async (t) => {
  const table = fileOf('id,name,note,addr2\n1,a,"=1+1, ""x""\nmore",-73.5\n2,a,é,-1+1\n', 'in.csv');
  const shown = ['--format', 'csv', '--show', 'note', '--show', 'addr2'];
  const row = `1,2,1.0,"'=1+1, ""x""\nmore",é,-73.5,'-1+1`;
  t.is(await resultOf(setjoin, sc, table, 1, ...shown), `id1,id2,similarity,note1,note2,addr2_1,addr2_2\n${row}\n`);
  t.true((await resultOf(setjoin, sc, table, 1, ...shown, '--records')).endsWith(`,"2,a,é,'-1+1"\n`));
  t.is(await sets('commas.txt', 0.2, '--format', 'csv', '--show', 'text'), 'id1,id2,similarity,text1,text2\n1,2,0.2,"bread, butter, jam","jam, butter, bread"\n'); // prettier-ignore
  await t.throwsAsync(resultOf(setjoin, sc, table, 1, '--format', 'csv', '--show', 'price'), {
    message: /no column 'price'/,
  });
});

test.serial('a record that repeats an id weighs nothing under tfidf, and is in no list', async (t) => {
  const lines = '1 a b\n2 a c\n3 d\n';
  const groups = join(tempFolder(), 'groups');
  const flags = [0.1, '--measure', 'tfidf', '--skip-bad-lines', '--groups', groups];
  const expected = await resultOf(setjoin, sc, fileOf(lines), ...flags);
  t.is(await resultOf(setjoin, sc, fileOf(`${lines}1 a b c\n2 a d\n`), ...flags), expected);
  t.is(readOutput(groups), '1\t1\n2\t1\n3\t3\n');
});

test.serial('flags that mean nothing together are wrong usage', async (t) => {
  const output = join(tempFolder(), 'out');
  const other = join(tempFolder(), 'other');
  const faults: [string[], RegExp][] = [
    [['--groups', other, '--with', fixture('left.csv')], /--groups is for a join of one file with itself/],
    [['--show', 'name'], /needs --format csv/],
    [['--groups', output], /--groups needs a folder outside the output/],
    [['--unmatched', join(output, 'u')], /--unmatched needs a folder outside the output/],
    [['--groups', other, '--unmatched', other], /--unmatched needs a folder outside --groups/],
    [['--with-text', 'name'], /--with-text .* needs --with/],
    [['--row-ids', '--id', 'id'], /--row-ids.*--id/],
    [['--best', '0'], /--best/],
  ];
  for (const [flags, message] of faults) {
    await t.throwsAsync(runJob(setjoin, sc, [fixture('left.csv'), output, '0.5', ...flags]), {
      name: 'UsageError',
      message,
    });
  }
});

test.serial('on a terminal, a join ends with what it found, or what to try', async (t) => {
  const { isTTY } = process.stderr;
  t.teardown(() => (process.stderr.isTTY = isTTY));
  process.stderr.isTTY = true;
  await sets('spellings.csv', 0.5, '--tokens', 'trigrams');
  t.regex(notices, /^Read 10 records, and found 5 pairs: .*out.part-00000$/m);
  await sets('left.csv', 0.5);
  t.regex(notices, /^Read 2 records, and found no pairs\. Try a lower s, or --tokens trigrams/m);
});

async function why(file, ...flags) {
  const { log } = console;
  let printed = '';
  console.log = (text) => (printed += text);
  await resultOf(setjoin, sc, file, ...flags).finally(() => (console.log = log));
  return printed;
}

test.serial('--why shows the sum of each measure', async (t) => {
  const file = fileOf('1 a b c\n2 a b d e\n3 a\n');
  const sums = {
    jaccard: '2/5 = 0.4, which is less',
    dice: '2×2/(3+4) = 0.571429, which is at least',
    cosine: '2/√(3×4) = 0.57735, which is at least',
    containment: '2/min(3,4) = 0.666667, which is at least',
    tfidf: '2.66/√(5.52×8.39) = 0.390383, which is less',
  };
  for (const [measure, sum] of Object.entries(sums)) {
    const printed = await why(file, 0.5, '--measure', measure, '--why', '1,2');
    t.true(printed.includes(`similarity: ${sum}`), printed);
    t.is(printed.includes('(1,2) is in the result'), sum.endsWith('at least'), printed);
  }
});

test.serial('--why names the partners that --best kept instead', async (t) => {
  const file = fileOf('1 a b c\n2 a b c\n3 a b\n');
  t.regex(await why(file, 0.5, '--best', 1, '--why', '1,3'), /\(1,3\) is not in the result.* keeps #2 \(1\.0\)/);
  t.regex(await why(file, 0.5, '--best', 1, '--why', '3,1'), /\(3,1\) is in the result/);
});

test.serial("--why spells out a record's escape codes", async (t) => {
  const printed = await why(fileOf('1 \x1b[2J a\n2\x9b \x1b[2J \u202eb\n'), 0.1, '--why', '1,2\x9b');
  t.notRegex(printed.replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
  t.true(printed.includes('shared terms: \\u001b[2J'));
});
