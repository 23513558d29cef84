import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { arg, Context, job, runJob } from 'kindling';
import { command, kindling, root, start, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { needing } from '../support/needs.ts';

const runSource = (source: string, flags: string[] = []) =>
  kindling(['run', ...flags, 'job.ts'], { cwd: tempFolder({ 'job.ts': source }) });

test.serial('--version and --help, of the command, of run and of a job', async (t) => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  t.is((await kindling(['--version'])).stdout, `${version}\n`);
  t.regex((await kindling(['--help'])).stdout, /run .*explain .*shell .*new .*wordcount/s);
  t.regex((await kindling(['run', '--help'])).stdout, /--partitions N/);
  const { status, stdout } = await kindling(['run', 'wordcount', '--help']);
  t.is(status, 0);
  t.regex(stdout, /^Usage: kindling run wordcount INPUT OUTPUT\n\nCount the words/);
});

const wrongUsage = {
  wordcount: /Unknown command 'wordcount'/,
  run: /JOB is missing/,
  'run wordcont': /no shipped job 'wordcont'.*pagerank.*wordcount/,
  'run nowhere.ts': /no file 'nowhere.ts'/,
  'run wordcount in': /^OUTPUT is missing.\nUsage: kindling run wordcount INPUT OUTPUT/,
  'run wordcount in out --partitions 3': /goes before the job: kindling run --partitions/,
  'run --step wordcount in out': /belongs to kindling explain/,
  'run --memory lots wordcount in out': /memory.*'lots'/,
  'run --master local[0] wordcount in out': /local\[0\]|threads/,
  'run --conf oops wordcount in out': /KEY=VALUE/,
};
for (const [line, message] of Object.entries(wrongUsage)) {
  test.serial(`kindling ${line} is wrong usage`, async (t) => {
    const { status, stdout, stderr } = await kindling(line.split(' '), { cwd: tempFolder() });
    t.deepEqual([status, stdout], [2, '']);
    t.regex(stderr, message);
    t.notRegex(stderr, /^\s+at /m);
  });
}

test.serial('the flags reach the engine, and a notice is shown in spite of --quiet', async (t) => {
  const source = jobWith(
    `console.log(sc.parallelism, sc.defaultPartitions, sc.memory); sc.notice('mind \\x1b[2J this');`,
  );
  const { stdout, stderr } = await runSource(
    source,
    '--master local[1] --partitions 5 --memory 64m --quiet'.split(' '),
  );
  t.is(stdout, `1 5 ${64 * 2 ** 20}\n`);
  t.regex(stderr, /mind \\u001b\[2J this\n$/);
});

test.serial("an error on the driver shows the user's own line, and its cause", async (t) => {
  const source = jobWith(
    `const n: number = 1;\nthrow new RangeError('no ' + n, { cause: new Error('why') });`,
    'type A = 1;',
  );
  const { status, stderr } = await runSource(source);
  t.is(status, 1);
  t.regex(stderr, /^RangeError: no 1\n\s+at .*job\.ts:5:.*Caused by: Error: why/s);
  t.notRegex(stderr, /node:|\.cjs/);
});

test.serial("an error in a task shows the user's line and the record, made harmless", async (t) => {
  const source = jobWith(
    `await sc.parallelize(['x\\x1b]0;title\\x07']).map((text) => {\nthrow new Error(text); }).count();`,
  );
  const { status, stderr } = await runSource(source);
  t.is(status, 1);
  t.regex(stderr, /job\.ts:5/);
  t.true(stderr.includes('x\\u001b]0;title\\u0007') && !stderr.includes('\x1b'), stderr);
});

test.serial("a job's own UsageError is wrong usage", async (t) => {
  t.like(await runSource(jobWith(`throw new UsageError('Give -l or -n.');`)), {
    status: 2,
    stderr: 'Give -l or -n.\nUsage: kindling run job.ts\nMore:  kindling run job.ts --help\n',
  });
});

test.serial('an action that is not awaited still finishes, or fails the run', async (t) => {
  t.like(await runSource(jobWith('sc.range(0, 5).count().then(console.log);')), { status: 0, stdout: '5\n' });
  t.like(await runSource(jobWith(`sc.textFile('missing.txt').count();`)), { status: 1 });
});

test.serial('a promise that can never settle is a failure', async (t) => {
  const { status, stderr } = await runSource(jobWith('await new Promise(() => {});'));
  t.is(status, 1);
  t.regex(stderr, /nothing is left to settle/);
});

needing('sh', 'mkfifo').serial('long output reaches a slow reader whole, also when the job then fails', async (t) => {
  const cwd = tempFolder({ 'job.ts': jobWith(`console.log('x'.repeat(2_999_999)); throw new Error('late');`) });
  // The reader begins when the error has been printed.
  const line = 'mkfifo errors; "$0" "$1" run job.ts 2> errors | (exec 3< errors; read -r error <&3; wc -c)';
  const { stdout } = await start('sh', ['-c', line, process.execPath, command], { cwd }).outcome;
  t.is(Number(stdout), 3_000_000);
});

test.serial('an output that would lose something is refused before the job starts', async (t) => {
  const source = `import { arg, job } from 'kindling';
    export default job({
      args: { input: arg.input(), output: arg.output() },
      options: { prefix: arg.output({ check: false }) },
      run: () => console.log('started'),
    });`;
  const cwd = tempFolder({ 'job.ts': source, 'mine/notes.txt': 'keep', 'old/part-00000': 'a', 'old/_SUCCESS': '' });
  const run = (line: string) => kindling(['run', 'job.ts', ...line.split(' ')], { cwd });
  for (const [line, message] of [
    ['job.ts mine', /notes\.txt/],
    ['old old', /replace the input/],
    ['old job.ts/out', /job\.ts/],
  ] as const) {
    const { status, stdout, stderr } = await run(line);
    t.deepEqual([status, stdout], [1, '']);
    t.regex(stderr, message);
  }
  t.is((await run('old hdfs:///out --prefix mine')).stdout, 'started\n');
});

test.serial('kindling new writes a job that runs, and never overwrites', async (t) => {
  const cwd = tempFolder({ 'mine.ts': 'keep' });
  t.is((await kindling(['new', 'first'], { cwd })).status, 0);
  t.is((await kindling(['run', 'first.ts', '--top', '2'], { cwd })).stdout, 'be\t2\nto\t2\n');
  t.like(await kindling(['new', 'mine'], { cwd }), {
    status: 1,
    stderr: 'mine.ts exists already, and is left as it is.\n',
  });
  t.is(readFileSync(join(cwd, 'mine.ts'), 'utf8'), 'keep');
  t.deepEqual(readdirSync(cwd), ['first.ts', 'mine.ts']);
});

test.serial('runJob runs a definition on a context that exists', async (t) => {
  const sc = new Context({ master: 'local[1]' });
  t.teardown(() => sc.stop());
  const upTo = job({ args: { n: arg.integer() }, run: (sc, { n }) => sc.range(0, n).collect() });
  t.deepEqual(await runJob(upTo, sc, ['3']), [0, 1, 2]);
  await t.throwsAsync(runJob(upTo, sc, ['three']), { name: 'UsageError' });
});

// `script` of util-linux gives the command a terminal.
const onTerminal = process.platform === 'linux' && existsSync('/usr/bin/script') ? test.serial : test.skip;

onTerminal('the bar is drawn on a terminal only, is erased, and yields to --quiet', async (t) => {
  const body = `await sc.phase('napping', () => sc.range(0, 2).map((n) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400)).count());
    console.log('done');`;
  const cwd = tempFolder({ 'job.ts': jobWith(body) });
  const settings = { cwd, env: { TERM: 'xterm', NODE: process.execPath, KINDLING: command } };
  const shown = async (flag: string) =>
    (await start('script', ['-qec', `"$NODE" "$KINDLING" run ${flag} job.ts`, '/dev/null'], settings).outcome).stdout;
  const drawn = await shown('');
  t.regex(drawn, /░ 0\/2 .*napping, stage 0/);
  t.true(drawn.endsWith('\r\x1b[Kdone\r\n'));
  t.is(await shown('--quiet'), 'done\r\n');
  t.like(await kindling(['run', 'job.ts'], { cwd }), { stdout: 'done\n', stderr: '' });
});
