import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import { spellNumber } from 'kindling/joins';
import setjoin from '../../jobs/setjoin.ts';
import { resultOf } from '../simjoin/support.ts';
import { linesOf, root } from '../support/command.ts';

const data = (name: string) => join(root, '../shared/data/setjoin', name);
const textOf = (name: string) => readFileSync(data(name), 'utf8');
const sc = new Context();
test.after.always(() => sc.stop());

test('flickr', async (t) => {
  const expected = textOf('flickr.s0.8.expected.txt').replace(
    /\t(.*)/g,
    (_, value) => `\t${spellNumber(Number(value))}`,
  );
  t.is(await resultOf(setjoin, sc, data('flickr.txt'), 0.8), expected);
});

test('two files', async (t) => {
  const result = await resultOf(setjoin, sc, data('left.txt'), 0.1, '--with', data('right.txt'));
  t.is(result, textOf('left-right.s0.1.expected.txt'));
});

test("the paper's own example", async (t) => {
  const expected = linesOf(textOf('dblp.s0.5.expected.txt'))
    .map((line) => line.split(' ').map(Number))
    .map(([a, b, similarity]) => [Math.min(a, b), Math.max(a, b), similarity])
    .sort((p, q) => p[0] - q[0] || p[1] - q[1])
    .map(([a, b, similarity]) => `(${a},${b})\t${spellNumber(similarity)}`);
  t.is(expected.length, 14);
  t.deepEqual(linesOf(await resultOf(setjoin, sc, data('dblp.txt'), 0.5)), expected);
});
