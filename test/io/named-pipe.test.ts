// Linux polls a named pipe, and other systems have `cat` read it. Both ways are run here.
import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { spoolPipes } from '@kindling/io';
import { needing } from '../support/needs.ts';
import { folderWith, linesIn, scratch } from './helpers.ts';

function pipeOn(t, platform: string) {
  const real = process.platform;
  Object.defineProperty(process, 'platform', { value: platform });
  t.teardown(() => Object.defineProperty(process, 'platform', { value: real }));
  const pipe = join(folderWith(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  return pipe;
}

for (const platform of new Set([process.platform, 'darwin'])) {
  needing('mkfifo', 'sh').serial(`on ${platform}, a named pipe ends when its writer closes it`, async (t) => {
    for (const [writer, count] of Object.entries({ 'seq 50000': 50_000, true: 0 })) {
      const pipe = pipeOn(t, platform);
      spawn('sh', ['-c', `${writer} > "$0"`, pipe]);
      await spoolPipes(pipe, scratch);
      t.is(linesIn(pipe).length, count);
    }
  });

  needing('mkfifo').serial(`on ${platform}, the wait for a writer can be called off`, async (t) => {
    await t.throwsAsync(spoolPipes(pipeOn(t, platform), scratch, AbortSignal.abort()), { name: 'AbortError' });
  });
}
