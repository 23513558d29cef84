// Shared servers may limit a process's addresses with `ulimit -v`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { command, kindling, readOutput, root, start, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { needing } from '../support/needs.ts';

const places = join(root, 'jobs/samples/places.txt');
const canCheckBounds = process.allowedNodeEnvironmentFlags.has('--disable-wasm-trap-handler');
const limitedTest = canCheckBounds ? needing('Linux').serial : test.skip;

function limited(line: string, cwd: string) {
  return start('bash', ['-c', `ulimit -v 16000000; exec "$@" ${line}`, 'bash', process.execPath, command], { cwd });
}

limitedTest('simjoin runs within 16 GB of addresses, also on input from <(…)', async (t) => {
  const cwd = tempFolder({ 'in.txt': readFileSync(places) });
  const outcome = await limited('run --partitions 3 --report r.html simjoin <(cat in.txt) out 2 0.5', cwd).outcome;
  t.like(outcome, { status: 0, stderr: '' });
  await kindling(['run', 'simjoin', places, 'expected', '2', '0.5'], { cwd });
  t.is(readOutput(join(cwd, 'out')), readOutput(join(cwd, 'expected')));
});

limitedTest('the restarted command still gets signals, and gives its status', async (t) => {
  const cwd = tempFolder({
    'job.ts': jobWith(`await sc.range(0, 1).map(() => { console.log('spinning'); for (;;); }).count();`),
  });
  const { child, shows, outcome } = limited('run job.ts', cwd);
  await shows('spinning');
  child.kill('SIGTERM');
  t.like(await outcome, { status: 130, stderr: 'Interrupted.\n' });
});
