import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import fc from 'fast-check';
import { kindling, startKindling } from '../support/command.ts';
import { RUN, setUp, SPILLED } from './spilling-job.ts';

// The pauses only spread the kills: what is asserted must hold whenever they come.
test.serial('after kill -9 at any moment the output is whole, and the next run clears up', async (t) => {
  const { settings, output, litter } = setUp(
    `console.log('go'); for (;;) { await ${SPILLED}.saveAsTextFile('out'); console.log('saved'); if (process.env.ONCE) return; }`,
  );
  const whole = Array.from({ length: 200_000 }, (_, n) => `${199_999 - n}\n`).join('');
  let littered = 0;
  for (const [i, delay] of fc.sample(fc.noBias(fc.nat(600)), { seed: 5, numRuns: 6 }).entries()) {
    const { child, shows, outcome } = startKindling(RUN, settings);
    await shows(i % 2 ? 'saved' : 'go');
    await sleep(delay);
    child.kill('SIGKILL');
    await outcome;
    t.true(output() === whole || (i === 0 && output() === 'earlier\n'));
    littered += litter().length;
  }
  t.true(littered > 0, 'no kill came in the middle of the work');
  await kindling(RUN, { ...settings, env: { ...settings.env, ONCE: '1' } });
  t.deepEqual([output() === whole, litter()], [true, []]);
});
