import test from 'ava';
import { Context } from 'kindling';
import { tryCommand, tryOperator } from './trials.ts';

const ROUNDS = Number(process.env.ROUNDS ?? 1);
const SHAPES = [
  { title: 'one thread', options: { master: 'local[1]', partitions: 1 }, seeds: 30, most: 160 },
  { title: 'seven partitions', options: { partitions: 7 }, seeds: 30, most: 160 },
  { title: 'the least memory', options: { memory: '1m' }, seeds: 10, most: 640 },
];

for (const [index, { title, options, seeds, most }] of SHAPES.entries()) {
  for (const [name, trial] of Object.entries({
    'the commands agree': tryCommand,
    'the operator agrees': tryOperator,
  })) {
    test.serial(`${name} with brute force on ${title}`, async (t) => {
      t.timeout(ROUNDS * 300_000);
      const sc = new Context(options);
      sc.on(() => {});
      t.teardown(() => sc.stop());
      let pairs = 0;
      for (let seed = 0; seed < ROUNDS * seeds; seed++) pairs += await trial(t, sc, 10_000 * (index + 1) + seed, most);
      t.true(pairs > 1000);
    });
  }
}
