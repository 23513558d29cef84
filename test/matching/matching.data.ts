// Two labelled sets, and a table with no header. See ../shared/data/README.md for their sources.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import setjoin from '../../jobs/setjoin.ts';
import simjoin from '../../jobs/simjoin.ts';
import { resultOf } from '../simjoin/support.ts';
import { linesOf, root } from '../support/command.ts';

const data = (name: string) => join(root, '../shared/data', name);
const sc = new Context();
sc.on(() => {});
test.after.always(() => sc.stop());

const pairsIn = (result: string) => linesOf(result).map((line) => line.slice(1, line.indexOf(')')));
const BEST_BY_RARITY = ['--measure', 'tfidf', '--best', 1];

test('restaurants in two guides', async (t) => {
  const flags = ['--with', data('matching/zagats.csv'), '--tokens', 'trigrams'];
  flags.push(...['name', 'addr', 'phone'].flatMap((column) => ['--text', column]));
  const match = async (...rest) => pairsIn(await resultOf(setjoin, sc, data('matching/fodors.csv'), ...rest, ...flags));
  t.is((await match(0.5)).length, 121);

  const truth = new Set(readFileSync(data('matching/fodors-zagats.truth.csv'), 'utf8').split(/\r?\n/));
  const best = await match(0.6, ...BEST_BY_RARITY);
  t.deepEqual([best.length, best.filter((pair) => truth.has(pair)).length], [112, 110]);
});

test('products in two shops', async (t) => {
  const flags = ['--with', data('matching/buy.csv'), '--row-ids', '--text', 'title', '--tokens', 'trigrams'];
  t.is(
    await resultOf(setjoin, sc, data('matching/abt.csv'), 0.25, ...flags, ...BEST_BY_RARITY),
    readFileSync(data('matching/abt-buy.tfidf0.25-best1.expected.txt'), 'utf8'),
  );
});

test('the three best partners of the New York titles are as many as sparse_dot_topn finds', async (t) => {
  const flags = ['--text', 'name', '--tokens', 'trigrams', '--measure', 'tfidf', '--best', 3];
  t.is(linesOf(await resultOf(setjoin, sc, data('simjoin/nyc-listings.csv'), 0.7, ...flags)).length, 79_124);
});

test('towns from GeoNames', async (t) => {
  const columns = ['--no-header', '--id', 1, '--text', 2, '--y', 5, '--x', 6];
  const result = await resultOf(simjoin, sc, data('simjoin/cities15000.txt'), 10, 0.5, '--km', ...columns);
  t.is(linesOf(result).length, 464);
  const hash = createHash('sha256').update(result).digest('hex');
  t.is(hash, 'c2b8bfb705887b65c5310ffa6dd5c3f2e810816255e0454d6fd5e8e7492131a8');
});
