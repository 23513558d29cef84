// The released jobs, unchanged, on today's build. fixtures/COMMIT.json holds what that release's own build answered.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { kindling, linesOf, readOutput, tempFolder } from '../support/command.ts';
import { checkOut, RELEASES } from './releases.ts';
import { written } from './written.ts';

interface Answer {
  job: string;
  args: string[];
  stdout: string;
  files: Record<string, string>;
}

/** The order of some jobs' lines depends on the number of partitions. */
function inAnyOrder(files: Record<string, string>) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.split('\n').sort()]));
}

/** Stage 2 finds its pairs in no set order, and `--keep-stages` saves them as they come. */
function withRidPairsSorted({ 'stages/2-rid-pairs': pairs, ...files }: Record<string, string>) {
  return { ...files, ridPairs: pairs?.split('\n').sort() };
}

for (const commit of RELEASES) {
  const release = checkOut(commit, ['jobs', 'test/simjoin/fixtures/cases']);
  const answers: Answer[] = JSON.parse(readFileSync(new URL(`fixtures/${commit}.json`, import.meta.url), 'utf8'));

  async function run(command: string[], job: string, args: string[]) {
    const folder = tempFolder();
    const samples = join(release, 'jobs/samples');
    const argv = [...command, join(release, `jobs/${job}.ts`), ...args.map((arg) => arg.replace('SAMPLES', samples))];
    return { folder, ...(await kindling(argv, { cwd: folder })) };
  }

  for (const { job, args, ...expected } of answers) {
    test.serial(`${commit}: ${job} ${args.join(' ')}`, async (t) => {
      const { folder, status, stdout, stderr } = await run(['run'], job, args);
      t.is(status, 0, stderr);
      t.is(stdout, expected.stdout);
      t.deepEqual(withRidPairsSorted(written(folder)), withRidPairsSorted(expected.files));
    });
  }

  // Only a view calls the functions that show a job's blocks.
  for (const job of ['simjoin', 'tweetjoin', 'spatial']) {
    test.serial(`${commit}: explain ${job}`, async (t) => {
      const { args, files } = answers.findLast((answer) => answer.job === job)!;
      const { folder, status, stdout, stderr } = await run(['explain', '--partitions', '3'], job, args);
      t.is(status, 0, stderr);
      t.regex(stdout, /Stage/);
      t.deepEqual(inAnyOrder(written(folder)), inAnyOrder(files));
    });
  }

  const cases = join(release, 'test/simjoin/fixtures/cases');
  const rows = linesOf(readFileSync(join(cases, 'cases.tsv'), 'utf8')).map((line) => line.split('\t'));
  for (const [name, d, s] of rows.filter(([name]) => /^(big-ids|grid-lines-0.1|odd-terms|no-records)$/.test(name))) {
    test.serial(`${commit}: simjoin on ${name}, in five partitions`, async (t) => {
      const args = [join(cases, `${name}.txt`), 'out', d, s];
      const { folder, status, stderr } = await run(['run', '--partitions', '5'], 'simjoin', args);
      t.is(status, 0, stderr);
      t.is(readOutput(join(folder, 'out')), readFileSync(join(cases, `${name}.expected.txt`), 'utf8'));
    });
  }
}
