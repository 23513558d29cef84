// How keyed operators get the records of each key into one partition, with a shuffle only where one is needed.
import type { Step } from '../task/step.ts';
import { type Dependency, type Layout, type Lineage, oneToOne } from './lineage.ts';
import { HashPartitioner, type Partitioner, RouteByKey } from './partitioner.ts';

/** A parent's own partitioner if one will do. Otherwise by hash, into as many partitions as the largest parent has. */
export function partitionerFor(parents: Lineage[], asked: number | undefined, least: number): Partitioner {
  const largest = Math.max(...parents.map(({ layout }) => layout.partitions));
  const existing = parents.find(({ layout }) => layout.partitioner?.partitions === (asked ?? largest));
  return existing?.layout.partitioner ?? new HashPartitioner(asked ?? Math.max(largest, least));
}

export function isPartitionedBy(node: Lineage, partitioner: Partitioner): boolean {
  return node.layout.partitioner?.equals(partitioner) ?? false;
}

export function keyedLayout(
  parents: Lineage[],
  partitioner: Partitioner,
  step: Step,
  prepare?: () => Promise<void>,
): Layout {
  const { partitions } = partitioner;
  const route = new RouteByKey(partitioner);
  const dependencies = parents.map((parent): Dependency =>
    isPartitionedBy(parent, partitioner) ? oneToOne(parent) : { kind: 'shuffle', parent, route, partitions, prepare },
  );
  return { partitions, dependencies, partitioner, step };
}
