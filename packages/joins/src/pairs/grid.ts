import type { Sample } from '../sample.ts';
import type { Kernels } from '../wasm/kernels.ts';

/** See kernels/join/grid.ts. */
export interface Grid {
  cellWidth: number;
  onGlobe: boolean;
  columnShift: number;
  rowShift: number;
  buckets: number;
}

export type Place = [x: number, y: number];

const CELLS_IN_TILE = 16;

export function useGrid(kernels: Kernels, { cellWidth, onGlobe, columnShift, rowShift, buckets }: Grid): void {
  kernels.setGrid(cellWidth, onGlobe, columnShift, rowShift, buckets);
}

/** Any grid gives the right pairs. The sample only helps to choose one that gives them quickly. */
export function gridFor(places: Sample<Place>, d: number, onGlobe: boolean): Grid {
  return { cellWidth: cellWidthFor(places.values, d, onGlobe), onGlobe, columnShift: 0, rowShift: 0, buckets: 1 };
}

export function fitTiles(kernels: Kernels, grid: Grid, places: Sample<Place>): Grid {
  useGrid(kernels, grid);
  const columnShift = quietestShift(places, ([x, y]) => kernels.columnOf(x, y));
  const rowShift = quietestShift(places, ([, y]) => kernels.rowOf(y));
  return { ...grid, columnShift, rowShift };
}

/**
 * A thousandth wider than d, which is more than rounding can move a record. When d is tiny, cells stay wide enough
 * for most coordinates to be counted in them, and wider than any gap whose square is 0 in doubles.
 */
function cellWidthFor(places: readonly Place[], d: number, onGlobe: boolean): number {
  if (onGlobe) return Math.max(d * 1.001, 1e-6);
  const sizes = Float64Array.from(places, ([x, y]) => Math.max(Math.abs(x), Math.abs(y))).sort();
  return Math.max(d * 1.001, (sizes[Math.floor(sizes.length * 0.9)] ?? 0) * 2 ** -32, 1e-150);
}

/** Records in a tile's last cell go to the next tile too, so the edges are put where the fewest records are. */
function quietestShift({ values, weights }: Sample<Place>, cellOf: (place: Place) => number): number {
  const weightAt = new Array<number>(CELLS_IN_TILE).fill(0);
  values.forEach((place, i) => (weightAt[cellOf(place) % CELLS_IN_TILE] += weights[i]));
  return CELLS_IN_TILE - 1 - weightAt.indexOf(Math.min(...weightAt));
}

/** About how many bytes of records each bucket of tiles will be sent. */
export function weighBuckets(kernels: Kernels, grid: Grid, { values, weights }: Sample<Place>): Float64Array {
  useGrid(kernels, grid);
  const weightOfBucket = new Float64Array(grid.buckets);
  const nextTile = (cell: number): number => (cell % CELLS_IN_TILE === CELLS_IN_TILE - 1 ? cell + 1 : cell);
  values.forEach(([x, y], i) => {
    const [firstColumn, firstRow] = [kernels.columnOf(x, y), kernels.rowOf(y)];
    for (let column = firstColumn; column <= nextTile(firstColumn); column++) {
      for (let row = firstRow; row <= nextTile(firstRow); row++)
        weightOfBucket[kernels.bucketOf(column, row)] += weights[i];
    }
  });
  return weightOfBucket;
}
