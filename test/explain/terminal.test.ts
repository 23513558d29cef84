// `kindling explain`, from outside. Whole transcripts are in the lesson, and lesson.test.ts checks them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import stringWidth from 'string-width';
import { kindling, linesOf, readOutput, startKindling, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { FAILING, jobOfText, MILLION, WORDCOUNT } from './jobs.ts';
import { needing } from '../support/needs.ts';

const noColour = { NO_COLOR: undefined, FORCE_COLOR: undefined };
const explain = (source, flags = [], env = noColour) =>
  kindling(['explain', ...flags, 'job.ts'], { cwd: tempFolder({ 'job.ts': source }), env });
const tooWide = (text) => linesOf(text).filter((line) => stringWidth(line) > 80);

test('a million records make a short story, with exact counts and the key behind the skew', async (t) => {
  const { stdout, status } = await explain(MILLION);
  t.is(status, 0);
  t.true(linesOf(stdout).length < 70);
  t.deepEqual(tooWide(stdout), []);
  t.regex(stdout, /map {2}job\.ts:5 +1,000,000 in, 1,000,000 out/);
  t.regex(stdout.replace(/\s+/g, ' '), /Skew: partition \d gets 8\d% of the records.*'crowd' is 9\d%/);
  t.regex(stdout, /a sample/);
});

test('it says why a stage is skipped, and when work is done twice', async (t) => {
  const { stdout } = await explain(
    jobWith(`const kept = sc.range(0, 4).cache();
      const groups = kept.groupBy((n) => n % 2);
      await groups.count();
      await groups.collect();
      await kept.sum();`),
  );
  const text = stdout.replace(/\s+/g, ' ');
  t.regex(text, /collect skips a stage: the input of groupBy at job.ts:5 was already shuffled by stage 1/);
  t.regex(text, /sum skips a stage: range at job.ts:4 was cached by stage 0/);
  t.regex(text, /Stage 2 computed this too/);
});

test('a loop is told once, and plumbing in a line', async (t) => {
  const { stdout } = await explain(
    jobWith(`for (let i = 0; i < 50; i++) await sc.range(0, 4).count();
      await sc.range(0, 4).showAs(() => []).setName('sizes').collect();`),
  );
  t.regex(stdout, /Stage 1, like stage 0: .*and 43 more stages.*Stage 50, sizes: 4 records.*In all: 51 stages/s);
  t.true(linesOf(stdout).length < 40);
});

test('wide and hostile text stays within 80 columns, and cannot drive the terminal', async (t) => {
  const { stdout, status } = await explain(jobOfText(`\x1b[2J\r\u202e${'漢字👩‍👩‍👧é'.repeat(30)}`), ['--partitions', '3']);
  t.is(status, 0);
  t.deepEqual(tooWide(stdout), []);
  t.deepEqual(
    ['\x1b', '\r', '\u202e'].filter((control) => stdout.includes(control)),
    [],
  );
  t.regex(stdout, /漢字/);
});

test('colour can be forced, and NO_COLOR wins', async (t) => {
  const source = jobWith('await sc.range(0, 4).count();');
  t.true((await explain(source, [], { ...noColour, FORCE_COLOR: '1' })).stdout.includes('\x1b['));
  t.false((await explain(source, [], { FORCE_COLOR: '1', NO_COLOR: '1' })).stdout.includes('\x1b['));
});

test('--follow shows only the records with the text, and what they became', async (t) => {
  const follow = (text) => kindling(['explain', '--follow', text, ...WORDCOUNT, join(tempFolder(), 'out')]);
  const { stdout } = await follow('cafe\u0301');
  t.regex(stdout, /'and the café next door'.*\['café', 1\].*to partition 0.*'café\\t1'/s);
  t.notRegex(stdout, /spark|warms/);
  t.regex((await follow('absent')).stdout, /No record holds "absent"/);
  t.like(await follow(''), { status: 2, stdout: '' });
});

test('--follow says where a record is dropped', async (t) => {
  const { stdout } = await explain(jobWith(`await sc.parallelize(['ash', 'oak']).filter((w) => w < 'b').collect();`), [
    '--follow',
    'oak',
  ]);
  t.regex(stdout, /filter .*they end here/s);
});

test('--step holds the job until Enter, and tells the same story', async (t) => {
  const output = join(tempFolder(), 'out');
  const running = startKindling(['explain', '--step', ...WORDCOUNT, output]);
  let seen = '';
  running.child.stdout.on('data', (text) => (seen += text));
  await running.shows('textFile');
  t.notRegex(seen, /flatMap/);
  running.child.stdin.write('\n');
  await running.shows('flatMap');
  t.notRegex(seen, /\['a', 1\]/);
  t.false(existsSync(output));
  // Standard input stays open, as a terminal's does.
  running.child.stdin.write('\n'.repeat(20));
  const { stdout, status } = await running.outcome;
  t.is(status, 0);
  t.regex(readOutput(output), /the\t6/);
  t.is(stdout, (await kindling(['explain', ...WORDCOUNT, output])).stdout);
});

needing('signals')('--step runs on when there is no input to wait for, and can be interrupted', async (t) => {
  const args = () => ['explain', '--step', ...WORDCOUNT, join(tempFolder(), 'out')];
  t.regex((await kindling(args())).stdout, /In all: 2 stages/);
  const piped = await kindling(['explain', '--step', 'wordcount', '-', join(tempFolder(), 'out')], {
    stdin: 'oak oak\n',
  });
  t.regex(piped.stdout, /'oak\\t2'/);
  const running = startKindling(args());
  await running.shows('textFile');
  running.child.kill('SIGINT');
  t.is((await running.outcome).status, 130);
});

test('a failed stage is told as far as it got', async (t) => {
  const { stdout, stderr, status } = await explain(FAILING);
  t.is(status, 1);
  t.regex(
    stdout,
    /filter {2}job\.ts:5.*'dee'.*It threw on 'dee'.*did not finish\. map at job\.ts:6 failed in partition 1/s,
  );
  t.regex(stderr, /record: 'dee'/);
});
