// How keyed operators get the records of each key into one partition, with a shuffle only where one is needed.
import type { Step } from './step.ts';
import { type Dependency, type Layout, type Lineage, once, oneToOne } from './lineage.ts';
import { HashPartitioner, type Partitioner, RouteByKey } from './partitioner.ts';

/** A parent's own partitioner if one will do. Otherwise by hash, into as many partitions as the widest parent. */
export function partitionerFor(parents: Lineage[], asked: number | undefined, least: number): Partitioner {
  const largest = Math.max(...parents.map(({ width }) => width));
  const existing = parents.find(({ layout }) => layout.partitioner?.partitions === (asked ?? largest));
  return existing?.layout.partitioner ?? new HashPartitioner(asked ?? Math.max(largest, least));
}

export function isPartitionedBy(node: Lineage, partitioner: Partitioner): boolean {
  return node.layout.partitioner?.equals(partitioner) ?? false;
}

/** What a partitioner must do before it can place a key. Kept apart from it, since it travels to the workers. */
const preparations = new WeakMap<Partitioner, () => Promise<void>>();

export function prepareOnce(partitioner: Partitioner, work: () => Promise<void>): void {
  preparations.set(partitioner, once(work));
}

export async function whenPrepared(partitioner: Partitioner): Promise<void> {
  await preparations.get(partitioner)?.();
}

const MAX_READS = 16;

/**
 * Whether a task on these parents would read more than a few sources and stores. A loop that joins an RDD with
 * itself doubles them each time round, until a shuffle ends the stage.
 */
function readsTooMuch(parents: Lineage[]): boolean {
  const waiting = [...parents];
  for (let reads = 0, node; (node = waiting.pop());) {
    const narrow = node.cache ? [] : node.layout.dependencies.filter(({ kind }) => kind === 'narrow');
    waiting.push(...narrow.map(({ parent }) => parent));
    if (narrow.length === 0 && ++reads > MAX_READS) return true;
  }
  return false;
}

export function keyedLayout(parents: Lineage[], partitioner: Partitioner, step: Step): Layout {
  const { partitions } = partitioner;
  const inPlace = parents.filter((parent) => isPartitionedBy(parent, partitioner));
  const staying = inPlace.length > 1 && readsTooMuch(inPlace) ? [] : inPlace;
  const shuffle = { route: new RouteByKey(partitioner), partitions, prepare: preparations.get(partitioner) };
  const dependencies = parents.map((parent): Dependency =>
    staying.includes(parent) ? oneToOne(parent) : { kind: 'shuffle', parent, ...shuffle },
  );
  return { partitions, dependencies, partitioner, step };
}
