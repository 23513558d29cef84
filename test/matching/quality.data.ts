// Measures the precision and recall that docs/matching.md gives, and checks the page against them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import setjoin from '../../jobs/setjoin.ts';
import { resultOf } from '../simjoin/support.ts';
import { linesOf, root } from '../support/command.ts';

const data = (name: string) => join(root, '../shared/data/matching', name);
const sc = new Context();
sc.on(() => {});
test.after.always(() => sc.stop());

const LOWEST = 0.05;
const METHODS = [
  '--tokens words',
  '--tokens trigrams',
  '--tokens trigrams --best 1',
  '--tokens trigrams --measure tfidf --best 1',
];

async function restaurants() {
  const truth = await sc.csvFile(data('fodors-zagats.truth.csv')).collect();
  return {
    input: data('fodors.csv'),
    flags: ['--with', data('zagats.csv'), '--text', 'name', '--text', 'addr', '--text', 'phone'],
    truth: new Set(truth.map((row) => `${row.fodors_id},${row.zagats_id}`)),
  };
}

async function products() {
  const [left, right] = await Promise.all(['abt.csv', 'buy.csv'].map((name) => sc.csvFile(data(name)).collect()));
  const truth = left.flatMap((a, i) =>
    right.flatMap((b, j) => (a.unique_id === b.unique_id ? `${i + 1},${j + 1}` : [])),
  );
  return {
    input: data('abt.csv'),
    flags: ['--with', data('buy.csv'), '--row-ids', '--text', 'title'],
    truth: new Set(truth),
  };
}

/** The threshold, in steps of 0.05, that gives the best F1. */
function bestRow(pairs: { isTrue: boolean; similarity: number }[], matches: number): string {
  const rows = Array.from({ length: 20 }, (_, step) => {
    const s = (step + 1) / 20;
    const found = pairs.filter(({ similarity }) => similarity >= s);
    const right = found.filter(({ isTrue }) => isTrue).length;
    return [s, right / found.length, right / matches, (2 * right) / (found.length + matches)];
  });
  const [best] = rows.sort((a, b) => b[3] - a[3]);
  return best.map((value) => value.toFixed(2)).join(' | ');
}

for (const [name, open] of Object.entries({ Restaurants: restaurants, Products: products })) {
  test.serial(`${name}: the page has the measured figures`, async (t) => {
    const { input, flags, truth } = await open();
    const rows: string[] = [];
    for (const method of METHODS) {
      const lines = linesOf(await resultOf(setjoin, sc, input, LOWEST, ...flags, ...method.split(' ')));
      const pairs = lines.map((line) => line.slice(1).split(')\t'));
      const scored = pairs.map(([ids, similarity]) => ({ isTrue: truth.has(ids), similarity: Number(similarity) }));
      rows.push(`| ${name} | \`${method}\` | ${bestRow(scored, truth.size)} |`);
    }
    t.log(`${truth.size} true matches\n${rows.join('\n')}`);
    const page = readFileSync(join(root, 'docs/matching.md'), 'utf8').split('\n');
    t.deepEqual(
      page.filter((line) => line.startsWith(`| ${name} | \``)),
      rows,
    );
  });
}
