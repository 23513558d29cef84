// No file that a run writes may be one of its inputs.
import { linkSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { arg, Context, job, runJob, writeFileWhole } from 'kindling';
import { command, kindling, start, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { has, needing } from '../support/needs.ts';

const sc = new Context();
test.after.always(() => sc.stop());

const FILES = {
  'pages/page.html': 'mine',
  'out/_SUCCESS': '',
  'out/part-00000': 'earlier',
  'job.ts': jobWith(`await sc.textFile('pages/page.html').count();`),
};
const REFUSED = /would replace the input/;

for (const argv of [
  ['wordcount', 'pages/page.html', 'out'],
  ['wordcount', 'pages', 'out'],
  ['job.ts'], // It has no arguments to tell by.
]) {
  test.serial(`the report does not replace the input of ${argv.join(' ')}`, async (t) => {
    const cwd = tempFolder(FILES);
    const { status, stderr } = await kindling(['run', '--report', 'pages/page.html', ...argv], { cwd });
    t.regex(stderr, REFUSED);
    t.deepEqual([status, readFileSync(join(cwd, 'pages/page.html'), 'utf8')], [1, 'mine']);
  });
}

needing('sh').serial('an output does not replace the file on standard input', async (t) => {
  const line = ['-c', '"$@" run wordcount - out < out/part-00000', 'sh', process.execPath, command];
  t.regex((await start('sh', line, { cwd: tempFolder(FILES) }).outcome).stderr, REFUSED);
});

const running = (input: string, run) => runJob(job({ args: { input: arg.input() }, run }), sc, [input]);

test.serial('on threads, a file:// URL is a path, for outputs too', async (t) => {
  const out = `${pathToFileURL(tempFolder())}/the%20out`;
  await sc.parallelize(['a']).saveAsTextFile(out);
  t.deepEqual(await sc.textFile(`${out},${out}`).collect(), ['a', 'a']);
  await t.throwsAsync(sc.textFile(out).saveAsTextFile(out), { message: REFUSED });
});

test.serial("a job's own files replace no input, by any path or link", async (t) => {
  const home = tempFolder(FILES);
  const page = join(home, 'pages/page.html');
  linkSync(page, join(home, 'hard.html'));
  if (has('symlinks')) symlinkSync(page, join(home, 'soft.html'));
  for (const name of ['out/../pages/page.html', 'hard.html', ...(has('symlinks') ? ['soft.html'] : [])]) {
    const write = () => writeFileWhole(`${home}/${name}`, 'lost');
    for (const input of [page, join(home, 'pages/*.html'), `${join(home, 'job.ts')},${pathToFileURL(page)}`]) {
      await t.throwsAsync(running(input, write), { message: REFUSED });
    }
    const readsFolder = running(join(home, 'pages'), (sc, { input }) => sc.textFile(input).count().then(write));
    await t.throwsAsync(readsFolder, { message: REFUSED });
  }
  const savesOther = running(join(home, 'out'), (sc) => sc.range(0, 1).saveAsTextFile(join(home, 'out')));
  await t.throwsAsync(savesOther, { message: REFUSED });
  t.is(readFileSync(page, 'utf8'), 'mine');
});

test.serial('a job may rewrite a file of its own making, and its inputs are free once it has ended', async (t) => {
  const home = tempFolder(FILES);
  const [page, notes] = ['pages/page.html', 'notes.txt'].map((name) => join(home, name));
  writeFileSync(notes, 'from an earlier run');
  await running(page, async (sc) => {
    for (const text of ['one', 'two']) {
      writeFileWhole(notes, text);
      t.is(await sc.textFile(notes).first(), text);
    }
  });
  writeFileWhole(page, 'new');
  t.is(readFileSync(page, 'utf8'), 'new');
});
