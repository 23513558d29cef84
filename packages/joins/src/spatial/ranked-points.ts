// Counts the points in many rectangles at log n steps for each, whatever its size and form. A line sweeps from left to
// right, and a Fenwick tree counts by height the points that it has passed. A rectangle's points are those passed at
// its right edge, less those passed at its left.

/** How many of the sorted values are below `limit`, or with `inclusive` at it too. It has no branch to guess wrong. */
export function countBelow(sorted: Float64Array, limit: number, inclusive = false): number {
  let below = 0;
  for (let left = sorted.length; left > 0; left >>= 1) {
    const half = (left + 1) >> 1;
    const value = sorted[below + half - 1];
    below += half & -(inclusive ? +(value <= limit) : +(value < limit));
  }
  return below;
}

class FenwickTree {
  private readonly sums: Int32Array;

  constructor(size: number) {
    this.sums = new Int32Array(size + 1);
  }

  add(rank: number): void {
    for (let at = rank + 1; at < this.sums.length; at += at & -at) this.sums[at]++;
  }

  /** How many ranks were added from `low` up to `high`. The two walks stop where they meet. */
  between(low: number, high: number): number {
    let count = 0;
    for (; high > low; high &= high - 1) count += this.sums[high];
    for (; low > high; low &= low - 1) count -= this.sums[low];
    return count;
  }
}

export class RankedPoints {
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  /** For each point from left to right, how many are lower. */
  private readonly heights: Int32Array;

  constructor(xy: Float64Array) {
    const count = xy.length / 2;
    this.xs = sortedAlong(xy, 0);
    this.ys = sortedAlong(xy, 1);
    this.heights = new Int32Array(count);
    const ties = new Int32Array(count);
    for (let at = 0; at < xy.length; at += 2) {
      const position = countBelow(this.xs, xy[at]);
      this.heights[position + ties[position]++] = countBelow(this.ys, xy[at + 1]);
    }
  }

  /** The pairs of a point and a rectangle that holds it. Each rectangle is four numbers, in the order of a `Box`. */
  countIn(corners: Float64Array): number {
    const { xs, ys, heights } = this;
    // Rectangle r has the edges 2r and 2r + 1. They wait in linked lists, by the number of points to their left.
    const firstEdge = new Int32Array(xs.length + 1).fill(-1);
    const nextEdge = new Int32Array(corners.length / 2);
    const ranks = new Int32Array(corners.length / 2);
    for (let edge = 0; edge < nextEdge.length; edge++) {
      const isGreatest = (edge & 1) === 1;
      const position = countBelow(xs, corners[2 * edge], isGreatest);
      nextEdge[edge] = firstEdge[position];
      firstEdge[position] = edge;
      ranks[edge] = countBelow(ys, corners[2 * edge + 1], isGreatest);
    }

    const passed = new FenwickTree(ys.length);
    let pairs = 0;
    for (let position = 1; position <= xs.length; position++) {
      passed.add(heights[position - 1]);
      for (let edge = firstEdge[position]; edge >= 0; edge = nextEdge[edge]) {
        const points = passed.between(ranks[edge & ~1], ranks[edge | 1]);
        pairs += edge & 1 ? points : -points;
      }
    }
    return pairs;
  }
}

function sortedAlong(xy: Float64Array, axis: number): Float64Array {
  const values = new Float64Array(xy.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = xy[2 * i + axis];
  return values.sort();
}
