// Space is cut into square cells a little wider than d, so two records within d lie in the same cell or in neighbours.
// Cells are grouped into tiles, and tiles are hashed into buckets, which the plan deals out to partitions.

const EARTH_RADIUS = 6371.0;
const RADIANS = Math.PI / 180;
/** Beyond 2^40 cells a quotient is too coarse to trust, so all further cells count as one. */
const FARTHEST_CELL = 1099511627776.0;
const FOLD_BITS = 20;

let cellsPerUnit = 1.0;
let onGlobe = false;
let tileBits: u32 = 0;
let columnShift: u32 = 0;
let rowShift: u32 = 0;
let bucketMask: u32 = 0;

/** The shifts move the edges of the tiles. `tileCells`, their width, and `buckets` are powers of two. */
export function setGrid(cellWidth: f64, globe: bool, tileCells: u32, columns: u32, rows: u32, buckets: u32): void {
  cellsPerUnit = 1 / cellWidth;
  onGlobe = globe;
  tileBits = ctz(tileCells);
  columnShift = columns;
  rowShift = rows;
  bucketMask = buckets - 1;
}

/** Whether cells are infinitely wide: there are no places, or they are too close together for a grid to help. */
@inline export function isOneCell(): bool {
  return cellsPerUnit == 0;
}

/** The distance by the definition: Euclidean, or on the globe the haversine in kilometres. */
@inline export function distanceBetween(ax: f64, ay: f64, bx: f64, by: f64): f64 {
  return onGlobe ? kilometresBetween(ax, ay, bx, by) : sqrt((ax - bx) * (ax - bx) + (ay - by) * (ay - by));
}

function kilometresBetween(ax: f64, ay: f64, bx: f64, by: f64): f64 {
  const north = Math.sin(((by - ay) * RADIANS) / 2);
  const east = Math.sin(((bx - ax) * RADIANS) / 2);
  const haversine = north * north + Math.cos(ay * RADIANS) * Math.cos(by * RADIANS) * (east * east);
  return 2 * EARTH_RADIUS * Math.asin(min(1, sqrt(haversine)));
}

export function columnOf(x: f64, y: f64): u32 {
  return cellAlong(onGlobe ? foldedEasting(x, y) : x) + columnShift;
}

export function rowOf(y: f64): u32 {
  return cellAlong(onGlobe ? y * RADIANS * EARTH_RADIUS : y) + rowShift;
}

/**
 * Kilometres east on a map of the globe that is folded like a fan, every 45 degrees. It has no seam at longitude 180
 * or at the poles, and it stretches no distance by more than √(1 + (π/8)²) < 1.08, which is divided out.
 */
function foldedEasting(longitude: f64, latitude: f64): f64 {
  const folded = abs(longitude - 90 * nearest(longitude / 90)) - 22.5;
  return (folded * RADIANS * Math.cos(latitude * RADIANS) * EARTH_RADIUS) / 1.08;
}

/** The endless line of cells is folded to and fro into 2^20 of them. Neighbours stay neighbours. */
@inline function cellAlong(coordinate: f64): u32 {
  const unfolded = <u32>(<i64>max(-FARTHEST_CELL, min(floor(coordinate * cellsPerUnit), FARTHEST_CELL)));
  const cell = unfolded + (1 << (FOLD_BITS - 1));
  const backwards = (cell >> FOLD_BITS) & 1;
  return 1 + ((cell ^ (0 - backwards)) & ((1 << FOLD_BITS) - 1));
}

@inline export function tileOf(cell: u32): u32 {
  return cell >> tileBits;
}

/** The bucket of the tile that holds this cell. */
export function bucketOf(column: u32, row: u32): u32 {
  const mixed = tileOf(column) * 0x9e3779b1 + tileOf(row) * 0x85ebca77;
  return (((mixed ^ (mixed >> 15)) * 0xc2b2ae3d) >> 8) & bucketMask;
}
