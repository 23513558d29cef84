import type { Lineage } from '../model/lineage.ts';

/**
 * The RDDs whose partitions a union puts end to end. It looks through unions of unions, so that a task of a long
 * chain goes straight to its own part.
 */
export class UnionParts {
  readonly parts: Lineage[] = [];
  /** The union's number for the first partition of each part. */
  private readonly starts: number[] = [];

  constructor(union: Lineage) {
    const waiting = [union];
    for (let start = 0, node; (node = waiting.pop());) {
      const { isUnion, dependencies, partitions } = node.layout;
      if (partitions === 0) continue;
      if (node === union || (isUnion && !node.cache && !node.prepare && !node.label && !node.show)) {
        for (const { parent } of dependencies.toReversed()) waiting.push(parent);
      } else {
        this.parts.push(node);
        this.starts.push(start);
        start += partitions;
      }
    }
  }

  /** The part that holds this partition of the union, and the part's own number for it. */
  find(partition: number): [Lineage, number] {
    let low = 0;
    for (let high = this.starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= partition) low = middle;
      else high = middle - 1;
    }
    return [this.parts[low], partition - this.starts[low]];
  }
}
