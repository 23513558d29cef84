import { Block } from 'kindling';

/** Words and their vectors, end to end. Rows are numbered in the order of the file, with gaps between partitions. */
export type VectorBlock = Block<{ firstRow: number; words: string[]; vectors: Float32Array }>;

/** The words whose neighbours are wanted. */
export type Queries = Block<{ rows: Float64Array; vectors: Float32Array }>;

/** Small enough that the search keeps a block's rough copy in the processor's cache. */
export const BLOCK_BYTES = 512 * 1024;

export function firstRowOf(partition: number): number {
  return partition * 2 ** 32;
}

/** The function for `rdd.flatMap` that gives each word with its row. */
export function wordRows({ columns: { words, firstRow } }: VectorBlock): [word: string, row: number][] {
  return words.map((word, i) => [word, firstRow + i]);
}

/** The vectors of those of `rows` that this block has. */
export function pickRows(
  { rows: count, columns }: VectorBlock,
  rows: Set<number>,
): [row: number, vector: Float32Array][] {
  const { firstRow, vectors } = columns;
  const dimensions = vectors.length / count;
  const picked: [number, Float32Array][] = [];
  for (let i = 0; i < count; i++) {
    if (rows.has(firstRow + i)) picked.push([firstRow + i, vectors.slice(i * dimensions, (i + 1) * dimensions)]);
  }
  return picked;
}

export function queriesOf(picked: [row: number, vector: Float32Array][], dimensions: number): Queries {
  const vectors = new Float32Array(picked.length * dimensions);
  picked.forEach(([, vector], i) => vectors.set(vector, i * dimensions));
  return new Block(picked.length, { rows: Float64Array.from(picked, ([row]) => row), vectors });
}

/** The function for `rdd.showAs`. */
export function* showVectors({ rows, columns: { words, vectors } }: VectorBlock): Generator<string> {
  const dimensions = vectors.length / rows;
  for (let i = 0; i < rows; i++) {
    const first = Array.from(vectors.subarray(i * dimensions, i * dimensions + Math.min(3, dimensions)));
    yield `${words[i]} ${first.map((value) => value.toFixed(2)).join(' ')}${dimensions > 3 ? ' …' : ''}`;
  }
}
