// The file that `--report` writes. What a browser makes of it is in report.browser.ts.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { kindling, startKindling, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { FAILING, MILLION } from './jobs.ts';
import { needing } from '../support/needs.ts';

const runIn = (file) => JSON.parse(/id="run">(.*?)<\/script>/.exec(readFileSync(file, 'utf8'))[1]);

async function report(source, flags = []) {
  const cwd = tempFolder({ 'job.ts': source });
  const file = join(cwd, 'new/report.html');
  const outcome = await kindling(['run', '--report', file, ...flags, 'job.ts'], { cwd });
  return { ...outcome, run: runIn(file), bytes: statSync(file).size };
}

test('a million records in many partitions: under 2 MB, with every record counted', async (t) => {
  const { run, bytes } = await report(MILLION, ['--partitions', '40']);
  t.true(bytes < 2e6);
  t.false(run.complete);
  const { cells } = run.entries[0].shuffle.traffic;
  t.is(
    cells.flat().reduce((sum, { records }) => sum + records, 0),
    1e6,
  );
  t.true(cells.length <= 12);
});

test('a long loop over long records is thinned to under 2 MB, and then does not claim to be whole', async (t) => {
  const { run, bytes } = await report(
    jobWith(`for (let i = 0; i < 60; i++) await sc.range(0, 200).map((n) => '<火>'.repeat(50) + n).count();`),
  );
  t.true(bytes < 2e6);
  t.like(run, { complete: false, totals: { stages: 60 } });
  t.true(run.entries.at(-1).steps[1].lanes[0].records.length > 0);
});

test('a failed job has its report, with the retries and what the task was given', async (t) => {
  const { run, status } = await report(FAILING, ['--retries', '1']);
  t.is(status, 1);
  t.regex(run.error, /record: 'dee'/);
  const [{ steps, attempts }] = run.entries;
  t.deepEqual(
    attempts.filter(({ partition }) => partition === 1).map(({ outcome }) => outcome),
    ['failed', 'failed'],
  );
  t.deepEqual(
    steps[1].lanes.at(-1).records.map(({ text }) => text),
    ["'dee'"],
  );
  t.regex(steps[2].error, /^map at job.ts:6/);
});

needing('signals')('so has a job that fails on the driver, or is interrupted', async (t) => {
  t.regex((await report(jobWith(`throw new Error('no luck');`))).run.error, /no luck/);
  const cwd = tempFolder({
    'job.ts': jobWith(`await sc.range(0, 1).foreach(() => { console.log('busy'); for (;;); });`),
  });
  const running = startKindling(['run', '--report', 'r.html', 'job.ts'], { cwd });
  await running.shows('busy');
  running.child.kill('SIGINT');
  t.is((await running.outcome).status, 130);
  t.like(runIn(join(cwd, 'r.html')), { error: 'Interrupted.', totals: { stages: 1 } });
});

test('it quotes only the source near an operator', async (t) => {
  const { run } = await report(
    jobWith(`${'\n'.repeat(9)}await sc.range(0, 1).count();`, `export const unrelated = 1;`),
  );
  t.regex(JSON.stringify(run.sources), /sc\.range/);
  t.notRegex(JSON.stringify(run.sources), /unrelated/);
});

test('a path that will not do is refused before the job runs', async (t) => {
  const cwd = tempFolder({ 'in.txt': 'oak\n', 'notes.txt': 'elm\n' });
  for (const [path, cause] of [
    ['in.txt', /would replace the input/],
    ['notes.txt', /no report/],
    ['.', /is a folder/],
    ['in.txt/r.html', /not a folder/],
  ]) {
    const { status, stderr } = await kindling(['run', '--report', path, 'wordcount', 'in.txt', 'out'], { cwd });
    t.is(status, 1);
    t.regex(stderr, cause);
  }
  t.is(readFileSync(join(cwd, 'in.txt'), 'utf8'), 'oak\n');
  t.false(existsSync(join(cwd, 'out')));
});
