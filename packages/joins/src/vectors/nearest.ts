import { fill, vectorKernels } from './kernels.ts';
import type { Queries, VectorBlock } from './vector-block.ts';

export interface Neighbour {
  word: string;
  row: number;
  cosine: number;
}

export interface Nearness {
  /** At most this many neighbours, and at least 1. */
  neighbours: number;
  minCosine: number;
}

/** V8 swaps in its optimised code only between calls. A multiple of four. */
const QUERIES_PER_CALL = 64;

/** The nearest first, and of two that are equally near, the one that is earlier in the file. */
export function nearestOf(neighbours: Neighbour[], count: number): Neighbour[] {
  return neighbours.sort((a, b) => b.cosine - a.cosine || a.row - b.row).slice(0, count);
}

/** The nearest other words of each query among these blocks, exactly. Queries with none are left out. */
export function* searchNeighbours(
  blocks: Iterable<VectorBlock>,
  queries: Queries,
  ignoredRows: ReadonlySet<number>,
  { neighbours, minCosine }: Nearness,
): Generator<[row: number, nearest: Neighbour[]]> {
  const { rows, vectors } = queries.columns;
  const found = new Array<Neighbour[] | undefined>(queries.rows).fill(undefined);
  let candidates: VectorBlock['columns'];

  const floorOf = (query: number): number => found[query]?.[neighbours - 1]?.cosine ?? minCosine;
  const kernels = vectorKernels((query, candidate, cosine) => {
    const row = candidates.firstRow + candidate;
    if (cosine >= floorOf(query) && row !== rows[query] && !ignoredRows.has(row)) {
      found[query] = nearestOf(
        [...(found[query] ?? []), { word: candidates.words[candidate], row, cosine }],
        neighbours,
      );
    }
    return floorOf(query);
  });

  kernels.openSearch(
    fill(kernels, kernels.newBuffer(0), vectors),
    queries.rows,
    vectors.length / queries.rows,
    minCosine,
  );
  const buffer = kernels.newBuffer(0);
  for (const block of blocks) {
    candidates = block.columns;
    kernels.loadCandidates(fill(kernels, buffer, candidates.vectors), block.rows);
    for (let first = 0; first < queries.rows; first += QUERIES_PER_CALL) {
      kernels.searchQueries(first, Math.min(first + QUERIES_PER_CALL, queries.rows));
    }
  }
  for (const [query, nearest] of found.entries()) if (nearest) yield [rows[query], nearest];
}
