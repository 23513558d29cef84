import test from 'ava';
import { Context } from 'kindling';
import { classics } from './fixtures/classics.ts';

// prettier-ignore
const ANSWERS = {
  logisticRegression: true,
  pi: 3,
  invertedIndex: new Map([['x', ['a']], ['y', ['a', 'b']], ['z', ['b']]]),
  wordCountInnerMap: [['a', 2]],
  sessionize: [['u', 2], ['u', 1]],
  topNPerKey: [[0, [18, 16]], [1, [19, 17]]],
  bfs: [[1, 0], [2, 1], [3, 1], [4, 2]],
  matrixMultiply: 8,
  logAnalysis: [new Map([['/x', 2]]), ['bad: junk']],
  secondarySort: [[['b', 1]], [['a', 1], ['a', 3]]],
  triangles: 1,
  naiveBayes: [[1, 1], { s: 1, h: 1 }],
  mutualFriends: [[['a', 'b'], ['c']], [['a', 'c'], []], [['b', 'c'], ['a', 'c']]],
};

for (const master of ['local[1]', 'inline']) {
  const sc = new Context({ master, partitions: 2 });
  test.after.always(() => sc.stop());
  for (const [name, program] of Object.entries(classics(sc))) {
    test.serial(`${master}: ${name}`, async (t) => t.deepEqual(await program(), ANSWERS[name]));
  }
}
