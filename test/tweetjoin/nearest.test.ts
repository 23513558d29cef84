import test from 'ava';
import { Block } from 'kindling';
import { queriesOf, searchNeighbours } from 'kindling/joins';
import { nearestWords, randomVectors, type Vectors } from './model.ts';

function search(vectors: Vectors, neighbours: number, minCosine: number, blockRows = 37) {
  const blocks = [];
  for (let firstRow = 0; firstRow < vectors.length; firstRow += blockRows) {
    const own = vectors.slice(firstRow, firstRow + blockRows);
    blocks.push(
      new Block(own.length, {
        firstRow,
        words: own.map(([word]) => word),
        vectors: Float32Array.from(own.flatMap(([, vector]) => vector)),
      }),
    );
  }
  const queries = queriesOf(
    vectors.map(([, vector], row) => [row, Float32Array.from(vector)]),
    vectors[0][1].length,
  );
  const found = new Map(searchNeighbours(blocks, queries, new Set(), { neighbours, minCosine }));
  return vectors.map((_, row) => found.get(row) ?? []);
}

// The values have so few bits that every sum is exact, so the cosines must agree to the last bit.
for (const dimensions of [1, 2, 7, 50, 101, 300]) {
  test(`finds what comparing all words finds, in ${dimensions} dimensions`, (t) => {
    const vectors = randomVectors(dimensions, 131, dimensions);
    vectors.push(['twin', vectors[3][1]], ['nowhere', vectors[0][1].map(() => 0)]);
    for (const [neighbours, minCosine] of [
      [5, 0.7],
      [1, 0],
      [200, 0.5],
      [3, 0.9],
      [2, 1],
    ]) {
      const expected = vectors.map((_, row) => nearestWords(vectors, row, neighbours, minCosine));
      t.true(expected.flat().length > 0);
      t.deepEqual(search(vectors, neighbours, minCosine), expected);
    }
  });
}

test('a word exactly at the least cosine is kept, wherever its weight lies', (t) => {
  for (const [first, end] of [
    [0, 300],
    [0, 20],
    [280, 300],
  ]) {
    const only = (vector: number[]) => vector.map((value, i) => (i >= first && i < end ? value : 0));
    const vectors: Vectors = randomVectors(first + end, 18, 300).map(([word, vector]) => [word, only(vector)]);
    for (let row = 0; row < vectors.length; row++) {
      const expected = nearestWords(vectors, row, 3, 0);
      // In blocks of one, so that no other candidate keeps the bounds from applying.
      t.deepEqual(
        search([vectors[row], vectors[expected[2].row]], 1, expected[2].cosine, 1)[0].map(({ word }) => word),
        [expected[2].word],
      );
    }
  }
});
