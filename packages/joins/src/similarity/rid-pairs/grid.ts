import type { Sample } from '../../sample.ts';
import type { Kernels } from '../../wasm/kernels.ts';

/** See kernels/grid.ts. */
export interface Grid {
  cellWidth: number;
  onGlobe: boolean;
  tileCells: number;
  columnShift: number;
  rowShift: number;
  buckets: number;
}

export type Place = [x: number, y: number];

/** Records on a tile's edge go to the next tile too, so narrower tiles mean more copies. */
export const TILE_WIDTHS = [16, 8, 4];

export function useGrid(kernels: Kernels, grid: Grid): void {
  kernels.setGrid(grid.cellWidth, grid.onGlobe, grid.tileCells, grid.columnShift, grid.rowShift, grid.buckets);
}

/** Any grid gives the right pairs. The sample only helps to choose one that gives them quickly. */
export function gridFor(places: Sample<Place>, d: number, onGlobe: boolean): Grid {
  const cellWidth = cellWidthFor(places.values, d, onGlobe);
  return { cellWidth, onGlobe, tileCells: TILE_WIDTHS[0], columnShift: 0, rowShift: 0, buckets: 1 };
}

/** The share of all pairs whose cells are neighbours, by the sample. */
export function shareOfNeighbours(kernels: Kernels, grid: Grid, { values }: Sample<Place>): number {
  useGrid(kernels, grid);
  const step = Math.ceil(values.length / 48);
  const cells = values.filter((_, i) => i % step === 0).map(([x, y]) => [kernels.columnOf(x, y), kernels.rowOf(y)]);
  let neighbours = -cells.length;
  for (const a of cells)
    for (const b of cells) if (Math.abs(a[0] - b[0]) < 2 && Math.abs(a[1] - b[1]) < 2) neighbours++;
  return neighbours / (cells.length * (cells.length - 1));
}

export function fitTiles(kernels: Kernels, grid: Grid, places: Sample<Place>): Grid {
  useGrid(kernels, grid);
  const columnShift = quietestShift(places, grid, ([x, y]) => kernels.columnOf(x, y));
  const rowShift = quietestShift(places, grid, ([, y]) => kernels.rowOf(y));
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

/** The edges of the tiles are put where the fewest records are. */
function quietestShift(
  { values, weights }: Sample<Place>,
  { tileCells }: Grid,
  cellOf: (place: Place) => number,
): number {
  const weightAt = new Array<number>(tileCells).fill(0);
  values.forEach((place, i) => (weightAt[cellOf(place) % tileCells] += weights[i]));
  return tileCells - 1 - weightAt.indexOf(Math.min(...weightAt));
}

/** About how many bytes of records each bucket of tiles will be sent. */
export function weighBuckets(kernels: Kernels, grid: Grid, { values, weights }: Sample<Place>): Float64Array {
  useGrid(kernels, grid);
  const weightOfBucket = new Float64Array(grid.buckets);
  const nextTile = (cell: number): number => ((cell + 1) % grid.tileCells === 0 ? cell + 1 : cell);
  values.forEach(([x, y], i) => {
    const [firstColumn, firstRow] = [kernels.columnOf(x, y), kernels.rowOf(y)];
    for (let column = firstColumn; column <= nextTile(firstColumn); column++) {
      for (let row = firstRow; row <= nextTile(firstRow); row++)
        weightOfBucket[kernels.bucketOf(column, row)] += weights[i];
    }
  });
  return weightOfBucket;
}
