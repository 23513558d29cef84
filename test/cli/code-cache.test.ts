import { appendFileSync, cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { root, start, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';

const cwd = tempFolder({
  'job.ts': jobWith(
    `console.log(await sc.range(0, 1).map(() => /\\S*core\\.cjs/.exec(new Error().stack)[0]).first());`,
  ),
});
const [first, second] = ['first', 'second'].map((name) => {
  const copy = join(cwd, name);
  cpSync(join(root, 'package.json'), join(copy, 'package.json'));
  cpSync(join(root, 'dist'), join(copy, 'dist'), { recursive: true, filter: (path) => !path.endsWith('types') });
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
  return copy;
});

const caches = join(cwd, 'cache/kindling/code');
const kindling = (copy: string, ...args: string[]) =>
  start(process.execPath, [join(copy, 'dist/cli-main.cjs'), ...args], {
    cwd,
    env: { XDG_CACHE_HOME: join(cwd, 'cache') },
  }).outcome;

/** Runs the job, which prints where a worker thinks that the engine is. */
async function runs(t, copy: string) {
  const { status, stdout, stderr } = await kindling(copy, 'run', 'job.ts');
  t.deepEqual([status, stderr], [0, '']);
  t.true(stdout.endsWith(`${join(copy, 'dist/core.cjs')}\n`), stdout);
}

const filesIn = (folder: string) => readdirSync(join(caches, folder)).map((name) => join(caches, folder, name));
const timesOf = (files: string[]) => files.map((file) => statSync(file, { bigint: true }).mtimeNs);

test.serial('two runs at once save the compiled code, and the next one accepts it', async (t) => {
  await Promise.all([runs(t, first), runs(t, first)]);
  const files = filesIn(readdirSync(caches)[0]);
  t.true(files.some((file) => file.endsWith('core.v8')) && files.every((file) => file.endsWith('.v8')));
  const saved = timesOf(files);
  await runs(t, first);
  t.deepEqual(timesOf(files), saved);
});

test.serial('damaged code is not run, and is saved anew', async (t) => {
  const files = filesIn(readdirSync(caches)[0]).filter((file) => /\b(core|io|api|local)\.v8$/.test(file));
  const damages = [
    (bytes) => bytes.fill(0xa5, 200, 2000),
    (bytes) => bytes.fill(0),
    (bytes) => bytes.subarray(0, 1000),
    (bytes) => bytes.subarray(0, 0),
  ];
  damages.forEach((damage, i) => writeFileSync(files[i], damage(readFileSync(files[i]))));
  const damaged = files.map((file) => readFileSync(file));
  await runs(t, first);
  t.false(files.some((file, i) => readFileSync(file).equals(damaged[i])));
});

test.serial('code from another copy of Kindling is not run', async (t) => {
  const [known] = readdirSync(caches);
  await kindling(second, '--version');
  const added = readdirSync(caches).find((name) => name !== known)!;
  cpSync(join(caches, known), join(caches, added), { recursive: true });
  await runs(t, second);
});

test.serial('nor is that of an earlier build, though its source had the same length', async (t) => {
  for (const word of ['one', 'two']) {
    cpSync(join(root, 'dist/cli-command.cjs'), join(first, 'dist/cli-command.cjs'));
    appendFileSync(join(first, 'dist/cli-command.cjs'), `console.error('${word}');`);
    t.like(await kindling(first, '--version'), { status: 0, stderr: `${word}\n` });
  }
});
