import test from 'ava';
import { Context } from 'kindling';
import { tryCommand, tryOperator } from './trials.ts';

const sc = new Context({ partitions: 3 });
sc.on(() => {});
test.after.always(() => sc.stop());

for (const [name, trial] of Object.entries({ 'the commands agree': tryCommand, 'the operator agrees': tryOperator })) {
  test.serial(`${name} with brute force, for every measure`, async (t) => {
    let pairs = 0;
    for (let seed = 0; seed < 15; seed++) pairs += await trial(t, sc, seed, 80);
    t.true(pairs > 500);
  });
}
