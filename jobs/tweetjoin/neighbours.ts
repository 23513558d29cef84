// The exact nearest neighbours of the words that occur. Those words' vectors go to every task, as many at a time as
// fit in memory. Each task searches its share of the file, and the shares' best are merged.
import type { Context, RDD } from 'kindling';
import * as joins from 'kindling/joins';
import type { Vectors } from './vectors.ts';

export type Neighbours = Map<string, [word: string, cosine: number][]>;

export async function findNeighbours(
  sc: Context,
  vocabulary: RDD<string>,
  vectors: Vectors,
  nearness: joins.Nearness,
): Promise<Neighbours> {
  const { blocks, dimensions } = vectors;
  const { wanted, repeats } = await lookUp(sc, vocabulary, vectors);
  const ignored = sc.broadcast(repeats);
  // A query takes its floats, their rough copy, and its neighbours so far. It is also in the broadcast.
  const batchSize = Math.ceil(Math.min(sc.taskMemory, 2 ** 29) / (10 * dimensions + 100 * nearness.neighbours));

  const neighbours: Neighbours = new Map();
  const allRows = [...wanted.keys()];
  for (let first = 0; first < allRows.length; first += batchSize) {
    const rows = sc.broadcast(new Set(allRows.slice(first, first + batchSize)));
    const picked = await blocks.flatMap((block) => joins.pickRows(block, rows.value)).collect();
    const queries = sc.broadcast(joins.queriesOf(picked, dimensions));
    const found = await blocks
      .mapPartitions((share) => joins.searchNeighbours(share, queries.value, ignored.value, nearness))
      .reduceByKey((a, b) => joins.nearestOf([...a, ...b], nearness.neighbours))
      .setName('nearest words')
      .collect();
    for (const [row, nearest] of found) {
      neighbours.set(
        wanted.get(row)!,
        nearest.map(({ word, cosine }) => [asTerm(word), cosine]),
      );
    }
  }
  return neighbours;
}

/** The rows of the words that occur, and the rows that do not count because an earlier one has the same word. */
async function lookUp(
  sc: Context,
  vocabulary: RDD<string>,
  { blocks, path }: Vectors,
): Promise<{ wanted: Map<number, string>; repeats: Set<number> }> {
  const occurring = vocabulary.map((word) => [word, true]).reduceByKey((occurs) => occurs);
  const entries = await blocks
    .flatMap(joins.wordRows)
    .cogroup(occurring)
    .filter(([, [rows, occurs]]) => rows.length + occurs.length > 1)
    .collect();

  const wanted = new Map<number, string>();
  const repeats = new Set<number>();
  for (const [word, [rows, occurs]] of entries) {
    const [first, ...later] = rows.sort((a, b) => a - b);
    if (occurs.length > 0) wanted.set(first, word);
    for (const row of later) repeats.add(row);
  }
  if (repeats.size > 0)
    sc.notice(`${path} has some words more than once. The first vector of each is used, and ${repeats.size} left out.`);
  if (wanted.size === 0) sc.notice(`No word of the input has a vector in ${path}. Words are looked up in lower case.`);
  return { wanted, repeats };
}

/** The token ordering cuts terms at white space, which a vector file's word may hold. No tweet's word has a `%`. */
function asTerm(word: string): string {
  return word.replace(/[\s\p{Cc}%]/gu, (character) => encodeURIComponent(character)) || '%';
}
