// No test here looks at a clock: each job would run for ever, so to end at all is to have been stopped.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { command, readOutput, start, startKindling, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { needing } from '../support/needs.ts';

const ABOVE = `import { writeSync } from 'node:fs'; const spin = () => { writeSync(1, 'spinning\\n'); for (;;); };`;
const SPILLED = 'sc.range(0, 300_000).map((n) => [n, n]).groupByKey()';
const earlier = { 'out/part-00000': 'earlier\n', 'out/_SUCCESS': '' };

/** Preloaded, it tells a job and its test when the watchdog thread has begun to watch for signals. */
const PRELOAD = `globalThis.watched = new Promise((go) =>
  process.on('worker', (worker) => worker.on('message', (news) => news === 'watching' && go())));
watched.then(() => console.log('watching'));`;
const NODE_OPTIONS = `--require ${JSON.stringify(join(tempFolder({ 'preload.cjs': PRELOAD }), 'preload.cjs'))}`;
const withSignals = needing('signals').serial;
const withShell = needing('sh').serial;

async function interrupt(body: string, signal: NodeJS.Signals) {
  const [cwd, TMPDIR] = [tempFolder({ 'job.ts': jobWith(body, ABOVE), ...earlier }), tempFolder()];
  const { child, shows, outcome } = startKindling(['run', '--memory', '8m', 'job.ts'], {
    cwd,
    env: { TMPDIR, NODE_OPTIONS },
  });
  await shows('spinning');
  const scratchBefore = readdirSync(TMPDIR).length;
  child.kill(signal);
  const { status, stderr } = await outcome;
  return {
    // A shell shows an end by SIGINT as 130.
    status: child.signalCode === 'SIGINT' ? 130 : status,
    stderr,
    scratchBefore,
    left: [...readdirSync(TMPDIR), ...readdirSync(cwd)],
    output: readOutput(join(cwd, 'out')),
  };
}

const clean = { status: 130, scratchBefore: 1, left: ['job.ts', 'out'], output: 'earlier\n' };
const hearsSigterm = Number.parseInt(process.versions.node) <= 22;

for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  withSignals(`${signal} stops workers in a loop, and leaves only the earlier result`, async (t) => {
    t.deepEqual(await interrupt(`await ${SPILLED}.map(spin).saveAsTextFile('out');`, signal), {
      ...clean,
      stderr: 'Interrupted.\n',
    });
  });

  (signal === 'SIGINT' || hearsSigterm ? withSignals : test.skip)(
    `${signal} stops a driver in a loop, and its scratch files go`,
    async (t) => {
      const body = `await ${SPILLED}.count(); process.stdin.resume(); await watched; spin();`;
      t.deepEqual(await interrupt(body, signal), { ...clean, stderr: '' });
    },
  );
}

withSignals(
  "a driver's clean-up is not cut short, though it takes longer than the watchdog waits for an answer",
  async (t) => {
    const slowHook = `process.prependListener('exit', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500));`;
    const body = `await ${SPILLED}.count(); ${slowHook} process.stdin.resume(); await watched; spin();`;
    t.deepEqual(await interrupt(body, 'SIGINT'), { ...clean, stderr: '' });
  },
);

withSignals('Ctrl-C stops a driver that loops from its first line', async (t) => {
  t.like(await interrupt('spin();', 'SIGINT'), { ...clean, scratchBefore: 0 });
});

withSignals('Ctrl-C stops a worker that waits in the system', async (t) => {
  const wait = `execFileSync('sh', ['-c', 'echo spinning; while kill -0 $PPID; do sleep 0.1; done'], { stdio: [0, 1, 'ignore'] });`;
  const body = `const { execFileSync } = require('node:child_process'); await sc.range(0, 1).map(() => { ${wait} }).count();`;
  t.like(await interrupt(body, 'SIGINT'), { status: 130 });
});

withSignals('Ctrl-C stops the wait for a silent pipe', async (t) => {
  const [cwd, TMPDIR] = [tempFolder(), tempFolder()];
  const { child, shows, outcome } = startKindling(['run', 'wordcount', '-', 'out'], {
    cwd,
    env: { TMPDIR, NODE_OPTIONS },
  });
  // More than a pipe holds, so it is reading when this is done.
  await new Promise((resolve) => child.stdin.write('a\n'.repeat(1_000_000), resolve));
  await shows('watching'); // From then on, signals are handled outside actions too.
  child.kill('SIGINT');
  t.like(await outcome, { status: 130, stderr: 'Interrupted.\n' });
  t.deepEqual([...readdirSync(TMPDIR), ...readdirSync(cwd)], []);
});

function piped(cwd: string, rest: string) {
  return start('bash', ['-c', `set -o pipefail; "$0" "$1" run ${rest}`, process.execPath, command], { cwd }).outcome;
}

withShell('a job that only prints ends quietly when its reader has had enough', async (t) => {
  const cwd = tempFolder({
    'job.ts': jobWith(`for (;;) console.log((await sc.range(0, 999).collect()).join('\\n'));`),
  });
  t.deepEqual(await piped(cwd, 'job.ts | head -2'), { status: 0, stdout: '0\n1\n', stderr: '' });
});

withShell('a job that also has an output goes on to save it', async (t) => {
  const cwd = tempFolder({
    'job.ts': `import { arg, job } from 'kindling';
      export default job({ args: { output: arg.output() }, async run(sc, { output }) {
        console.log('line\\n'.repeat(200_000));
        await new Promise((go) => process.stdout.write('', go));
        await sc.parallelize(['saved']).saveAsTextFile(output);
      } });`,
  });
  t.deepEqual(await piped(cwd, 'job.ts out | head -1'), { status: 0, stdout: 'line\n', stderr: '' });
  t.is(readOutput(join(cwd, 'out')), 'saved\n');
});

needing('Linux').serial('standard output on a full disk is a failure', async (t) => {
  const { status, stderr } = await piped(tempFolder({ 'job.ts': jobWith('console.log(1);') }), 'job.ts > /dev/full');
  t.is(status, 1);
  t.regex(stderr, /^Cannot write to standard output: .*no space/);
});
