import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { kindling, linesOf, root, tempFolder } from '../support/command.ts';

const vocabulary = ['loft', 'quiet', "don't", 'wi-fi', 'café', '__proto__x', 'constructor', '24'].map((word) =>
  word.replaceAll('_', ''),
);
for (let i = 0; i < 300; i++) vocabulary.push(`w${i}`);
const listings = fc
  .sample(
    fc.record({
      area: fc.constantFrom('Harbour', 'Old Town', 'Café Row', 'Moor'),
      words: fc.array(fc.oneof(fc.constantFrom(...vocabulary.slice(0, 8)), fc.constantFrom(...vocabulary)), {
        maxLength: 25,
        size: 'max',
      }),
    }),
    { seed: 6, numRuns: 80 },
  )
  .map((listing, i) => ({ id: String(2n ** 60n + BigInt(i)), ...listing }))
  .concat({ id: '7', area: 'Silent', words: [] });
const chosen = listings.find(({ words }) => words.length > 15)!;

const marked = (words: string[]) =>
  words.join('<br />').replace('é', '&eacute;').replace("'", '’').replace('quiet', 'QUIET!');
const csv = `id,description,neighbourhood_cleansed\n${listings.map(({ id, words, area }) => `${id},"<b class=x>${marked(words)}</b>",${area}\n`).join('')}`;

function model(by: 'id' | 'area', name: string, idf = Math.log) {
  const documents = new Map<string, string[]>();
  for (const listing of listings.filter(({ words }) => words.length > 0)) {
    documents.set(listing[by], [...(documents.get(listing[by]) ?? []), ...listing.words]);
  }
  const own = documents.get(name)!;
  const weightOf = (word: string) =>
    (own.filter((other) => other === word).length / own.length) *
    idf(documents.size / [...documents.values()].filter((words) => words.includes(word)).length);
  const weighed = [...new Set(own)].sort().map((word) => [word, Number(weightOf(word).toFixed(9))] as const);
  return weighed.sort((a, b) => b[1] - a[1]).slice(0, 100);
}

async function tfidf(files: Record<string, string | Uint8Array>, args: string[], settings: string[] = []) {
  const cwd = tempFolder(files);
  const outcome = await kindling(['run', ...settings, 'tfidf', ...args], { cwd });
  const file = join(cwd, 'tf_idf_results.tsv');
  const lines = existsSync(file) ? linesOf(readFileSync(file, 'utf8')) : undefined;
  return {
    ...outcome,
    weights: lines?.map((line) => line.split('\t')).map(([word, weight]) => [word, Number(weight)] as const),
  };
}

test('weighs a listing as the definition does', async (t) => {
  const { weights, stderr } = await tfidf({ 'listings.csv': csv }, ['-l', chosen.id], ['--partitions', '7']);
  t.deepEqual([weights, stderr], [model('id', chosen.id), '']);
});

test('weighs a neighbourhood, from gzip, and keeps the heaviest 100', async (t) => {
  const { weights } = await tfidf(
    { 'd/listings.csv.gz': gzipSync(csv) },
    ['d', '-n', 'Cafe\u0301 Row'],
    ['--memory', '1m'],
  );
  t.deepEqual([weights, weights?.length], [model('area', 'Café Row'), 100]);
});

test('takes neighbourhoods from the side table, and --idf ratio leaves out the logarithm', async (t) => {
  const files = {
    'listings_us.csv': `description\tid\n${listings.map(({ id, words }) => `${marked(words)}\t${id}\n`).join('')}stray\t8\n`,
    'listings_ids_with_neighborhoods.tsv': listings.map(({ id, area }) => `${id}\t${area}\n`).join(''),
  };
  const { weights, stderr } = await tfidf(files, ['-n', 'Moor', '--idf', 'ratio']);
  t.deepEqual(
    weights,
    model('area', 'Moor', (ratio) => ratio),
  );
  t.regex(stderr, /Left out 1 listing with no neighbourhood/);
});

test('of the summary and the whole table, reads the one with descriptions', async (t) => {
  const files = { 'listings.csv': 'id,name\n1,Loft\n', 'listings.csv.gz': gzipSync(csv) };
  t.deepEqual((await tfidf(files, ['-l', chosen.id])).weights, model('id', chosen.id));
});

test('an id used twice names both lines, and skipping keeps the first row', async (t) => {
  const files = { 'listings.csv': `${csv}${chosen.id},again,Moor\n` };
  const { stderr } = await tfidf(files, ['-l', chosen.id]);
  t.regex(
    stderr,
    new RegExp(`line 83: the id ${chosen.id} is used twice, first on line ${listings.indexOf(chosen) + 2}`),
  );
  const skipping = await tfidf(files, ['-l', chosen.id, '--skip-bad-lines']);
  t.deepEqual(skipping.weights, model('id', chosen.id));
  t.regex(skipping.stderr, /Left out 1 row/);
});

const refusals: [string[], number, RegExp][] = [
  [['-n', 'harbor'], 1, /no neighbourhood 'harbor'. The nearest are: Harbour,/],
  [['-l', '7'], 1, /no description with words/],
  [[], 2, /one of -l LISTING_ID and -n NEIGHBOURHOOD/],
  [['nowhere', '-l', '7'], 1, /no folder nowhere/],
];
for (const [args, status, message] of refusals) {
  test(`refuses "${args.join(' ')}" by name`, async (t) => {
    const outcome = await tfidf({ 'listings.csv': csv }, args);
    t.deepEqual([outcome.status, outcome.weights], [status, undefined]);
    t.regex(outcome.stderr, message);
  });
}

test('the sample marks out the harbour by its boats and its ferry', async (t) => {
  const { weights } = await tfidf({}, [join(root, 'jobs/samples/listings'), '-n', 'Harbour']);
  t.deepEqual(
    weights?.slice(0, 2).map(([word]) => word),
    ['boats', 'ferry'],
  );
});
