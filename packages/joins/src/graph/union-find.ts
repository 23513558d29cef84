import { compareKeys } from 'kindling';

/** Sets of the numbers from 0, which can be merged. The least member of a set stands for it. */
class UnionFind {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, member) => member);
  }

  /** Halves the path as it goes, which keeps the trees shallow. */
  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  union(a: number, b: number): void {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    this.parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }
}

/** Each vertex with the least vertex of its component, for a graph that one task can hold. */
export function* componentsInMemory<K>(edges: Iterable<readonly [K, K]>): Iterable<[K, K]> {
  const ends: K[] = [];
  for (const [a, b] of edges) ends.push(a, b);

  // Sorting numbers the vertices in their order, and tells equal keys by value, which a Map would not.
  const vertices: K[] = [];
  const vertexAt = new Int32Array(ends.length);
  for (const end of ends.map((_, end) => end).sort((a, b) => compareKeys(ends[a], ends[b]))) {
    if (vertices.length === 0 || compareKeys(vertices.at(-1), ends[end]) !== 0) vertices.push(ends[end]);
    vertexAt[end] = vertices.length - 1;
  }

  const sets = new UnionFind(vertices.length);
  for (let end = 0; end < ends.length; end += 2) sets.union(vertexAt[end], vertexAt[end + 1]);
  for (let vertex = 0; vertex < vertices.length; vertex++) yield [vertices[vertex], vertices[sets.find(vertex)]];
}
