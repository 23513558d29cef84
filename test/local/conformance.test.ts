import test from 'ava';
import { Context } from 'kindling';
import { conformance } from '../conformance/suite.ts';

const shapes = [
  { master: 'local[1]', partitions: 1 },
  { master: 'local[2]' },
  { master: 'local[3]', partitions: 7, memory: '1m' },
];

for (const [index, options] of shapes.entries()) {
  const sc = new Context(options);
  conformance(test, () => sc, { cases: 60, seed: 100 * index + 1, title: `${Object.values(options).join(', ')}: ` });
  test.after.always(() => sc.stop());
}
