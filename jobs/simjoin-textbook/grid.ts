// Space is cut into square cells at least d wide, so two records within d lie in the same cell or in neighbours.

/** Further out a quotient is too coarse to trust, so all cells beyond count as one. */
const FARTHEST_CELL = 2 ** 40;

/** Cells are a thousandth wider than d, which is more than rounding can move a record, and never of no width. */
function cellAlong(coordinate: number, d: number): number {
  const cell = Math.floor(coordinate / Math.max(d * 1.001, 1e-6));
  return Math.max(-FARTHEST_CELL, Math.min(cell, FARTHEST_CELL));
}

export function cellOf(x: number, y: number, d: number): string {
  return `${cellAlong(x, d)},${cellAlong(y, d)}`;
}

/** A record's own cell, and the three to its right and above. Near records both reach the cell of their greater x and y. */
export function cellsAround({ x, y }: { x: number; y: number }, d: number): string[] {
  const [column, row] = [cellAlong(x, d), cellAlong(y, d)];
  return [`${column},${row}`, `${column + 1},${row}`, `${column},${row + 1}`, `${column + 1},${row + 1}`];
}
