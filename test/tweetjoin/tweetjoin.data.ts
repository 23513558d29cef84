import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { linesOf, root } from '../support/command.ts';
import { asLines, similarPairs, type Tweets, type Vectors } from './model.ts';
import { assertPairs, pairsIn, tweetjoin } from './support.ts';

const data = (path: string) => join(root, '../shared/data', path);
const news = data('tweets/health-news.tsv');

test('health news, by counts', async (t) => {
  t.is((await tweetjoin({}, [news, '0.5'])).text, readFileSync(data('tweets/health-news.t0.5.expected.txt'), 'utf8'));
});

test('health news, with GloVe', async (t) => {
  const { text } = await tweetjoin({}, [news, '0.5', '--vectors', data('vectors/glove-50d-5k.txt')]);
  assertPairs(t, text, pairsIn(readFileSync(data('tweets/health-news.t0.5-glove.expected.txt'), 'utf8')), 1e-5);
});

function plainlyRead(file: string): Vectors {
  const bytes = readFileSync(file);
  const [header, ...lines] = linesOf(bytes.toString());
  if (!file.endsWith('.bin'))
    return lines.map((line) => line.trim().split(' ')).map(([word, ...numbers]) => [word, numbers.map(Number)]);
  const [count, length] = header.split(' ').map(Number);
  let at = header.length + 1;
  return Array.from({ length: count }, () => {
    const word = bytes.toString('utf8', at, (at = bytes.indexOf(' ', at) + 1)).trim();
    return [word, Array.from({ length }, () => bytes.readFloatLE((at += 4) - 4))];
  });
}

for (const name of ['euclidean_vectors.bin', 'word2vec_pre_kv_c.txt', 'lee_fasttext.vec']) {
  test(`reads ${name}`, async (t) => {
    const vectors = plainlyRead(data(`vectors/${name}`));
    const plainWords = vectors.filter(([word]) => /^[a-z]+$/.test(word));
    const tweets: Tweets = plainWords.filter((_, i) => i % 5 === 0).map(([word], id) => [id, [word]]);
    const { text, stderr } = await tweetjoin({ in: asLines(tweets) }, [
      'in',
      '0.01',
      '--vectors',
      data(`vectors/${name}`),
    ]);
    t.is(stderr, '');
    assertPairs(t, text, similarPairs(tweets, 0.01, vectors), 1e-5);
  });
}
