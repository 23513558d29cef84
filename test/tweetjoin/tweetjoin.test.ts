import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { root } from '../support/command.ts';
import { asBinary, asGlove, asLines, headerOf, randomTweets, randomVectors, similarPairs } from './model.ts';
import { assertPairs, tweetjoin } from './support.ts';

const tweets = randomTweets(8, 240, 150);
const vectors = randomVectors(8, 120, 60);

const formats: [string, string | Buffer, number, number, number][] = [
  ['glove.txt', asGlove(vectors), 0.41, 5, 0.7],
  ['fasttext.vec', headerOf(vectors) + asGlove(vectors).replaceAll('\n', ' \r\n'), 0.21, 8, 0],
  ['word2vec.bin', asBinary(vectors, '\n'), 1, 5, 0.7],
  ['word2vec.gz', gzipSync(asBinary(vectors)), 0.61, 2, 0.5],
];
for (const [name, content, threshold, neighbours, minCosine] of formats) {
  test(`with ${name}: t = ${threshold}, ${neighbours} neighbours from ${minCosine}`, async (t) => {
    const args = ['in', threshold, '--vectors', name, '--neighbours', neighbours, '--min-cosine', minCosine].map(
      String,
    );
    const { text, stderr } = await tweetjoin({ in: asLines(tweets), [name]: content }, args, ['--partitions', '3']);
    t.regex(stderr, /^\d+ records have no terms.\n$/);
    assertPairs(t, text, similarPairs(tweets, threshold, vectors, neighbours, minCosine));
  });
}

test('under a tiny budget, queries go in batches and vectors span blocks', async (t) => {
  const wide = randomVectors(9, 150, 2000);
  const { text } = await tweetjoin(
    { in: asLines(tweets), bin: asBinary(wide) },
    ['in', '0.41', '--vectors', 'bin'],
    ['--memory', '4m'],
  );
  assertPairs(t, text, similarPairs(tweets, 0.41, wide));
});

test('URLs and mentions are dropped, and the rest is read as words', async (t) => {
  const lines = [
    'tweet_id\ttext',
    "b10 Don't @one #Panic HTTP://x.example/a",
    'b9\t@two: don’t www.example.org panic&#33;',
    'c @only',
    'd',
  ];
  const { text, stderr } = await tweetjoin({ in: lines.join('\n') }, ['in', '0.1']);
  t.is(text, '(b9,b10)\t1.0\n');
  t.regex(stderr, /skipped as a header/);
});

test('an id used twice names both lines, and skipping keeps the first', async (t) => {
  const files = { in: '2 a b\n1 a a b\n2 c\n3 c d\n' };
  t.regex((await tweetjoin(files, ['in', '0.5'])).stderr, /in, line 3: the id 2 is used twice, here and on line 1/);
  t.is((await tweetjoin(files, ['in', '0.5', '--skip-bad-lines'])).text, '(1,2)\t0.666667\n');
});

test('a vector word may hold spaces, and only its first vector counts', async (t) => {
  const odd = 'a 1 0\nb 0 1\nat  home 1 1\nx\u00a0y 2.0000000000000000000000001 2\nb 1 0\n';
  const { text, stderr } = await tweetjoin({ in: '1 a\n2 b\n3 at home x y\n', odd }, [
    'in',
    '0.01',
    '--vectors',
    'odd',
  ]);
  assertPairs(t, text, [['(1,2)', Math.SQRT2 / (2 + Math.SQRT2)]]);
  t.regex(stderr, /more than once/);
});

test('the word of a vector may be a space, also on the first line', async (t) => {
  for (const v of ['a 1 0\n  1 1\nb 0 1\n', '  1.0 1.0\na 1 0\nb 0 1\n']) {
    const { text } = await tweetjoin({ in: '1 a\n2 b\n', v }, ['in', '0.01', '--vectors', 'v']);
    assertPairs(t, text, [['(1,2)', Math.SQRT1_2 / (2 + Math.SQRT1_2)]]);
  }
});

const faults: Record<string, [string | Buffer, RegExp]> = {
  'a short line': ['3 2\na 1 0\nb 1\nc 0 1\n', /v, line 3: expected a word and 2 numbers, but found 1/],
  'a value that is not finite': ['a 1 0\nb 1e60 0\n', /v, line 2: expected a number that fits 32 bits/],
  'a binary file cut short': [asBinary(vectors).subarray(0, 600), /v ends in the middle of word 3/],
  'NaN in a binary file': [asBinary([['a', [NaN, 1]]]), /the vector of "a" holds a value that is not a finite number/],
  'a fastText model': [Buffer.from(Int32Array.of(793712314, 12).buffer), /Use the .vec file/],
  prose: ['not vectors at all\n', /v is not a file of word vectors/],
};
for (const [name, [content, message]] of Object.entries(faults)) {
  test(`refuses ${name} by name`, async (t) => {
    const { status, stderr } = await tweetjoin({ in: '1 a\n2 b\n', v: content }, ['in', '0.5', '--vectors', 'v']);
    t.is(status, 1);
    t.regex(stderr, message);
  });
}

test('in the sample, vectors join the tweets that say the same in other words', async (t) => {
  const [input, file] = ['tweets.txt', 'vectors.txt'].map((name) => join(root, 'jobs/samples', name));
  const { text } = await tweetjoin({}, [input, '0.6', '--vectors', file]);
  t.deepEqual(text.match(/\(.*\)/g), ['(1,2)', '(1,3)', '(2,3)', '(4,5)']);
});
