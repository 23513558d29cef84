// Connected components by random contraction. In each round, every vertex merges into one of its neighbours, which
// removes a quarter of the vertices or more on average. So the rounds are logarithmic, whatever the graph's diameter.
import { compareKeys, type Pair, type RDD } from 'kindling';
import { checkRecords, refuse } from '../options.ts';
import { bytesToHold, priorityOf } from './keys.ts';
import { componentsInMemory } from './union-find.ts';

/** Past this, sharing the graph among the threads is faster than one task, even where one task could hold it. */
const MOST_BYTES_IN_ONE_TASK = 2 ** 27;

/**
 * Groups the keys that edges link, directly or through other keys. The result has each key once, in no set order, with
 * the least key of its group, as `compareKeys` orders them. An edge has no direction, and `[k, k]` adds `k` alone.
 *
 * @example
 * ```ts
 * const groups = await connectedComponents(sc.parallelize([['c', 'b'], ['b', 'a'], ['x', 'x']]));
 * await groups.sortByKey().collect(); // => [['a', 'a'], ['b', 'a'], ['c', 'a'], ['x', 'x']]
 * ```
 */
export async function connectedComponents<K>(edges: RDD<Pair<K, K>>): Promise<RDD<[key: K, least: K]>> {
  return checkRecords('The edges', edges).context.operator('connectedComponents', async () => {
    const checked = edges.map(checkEdge).cache();
    if (await fitsInOneTask(checked)) return inOneTask(checked);

    const members = swapped(await contract(checked, 0)).partitionBy(partitionsFor(checked));
    const least = members.reduceByKey((a, b) => (compareKeys(a, b) <= 0 ? a : b));
    return members.join(least).values();
  });
}

/** Each vertex, with a vertex that stands for its whole component. */
async function contract<K>(edges: RDD<[K, K]>, round: number): Promise<RDD<[K, K]>> {
  const partitions = partitionsFor(edges);
  const first = (a: K, b: K): K => ((priorityOf(a, round) - priorityOf(b, round) || compareKeys(a, b)) <= 0 ? a : b);

  // A vertex's leader is the first of itself and its neighbours.
  const leaders = edges
    .flatMap(([a, b]): [K, K][] => {
      const leader = first(a, b);
      return [
        [a, leader],
        [b, leader],
      ];
    })
    .reduceByKey(first, partitions)
    .cache();

  // Each end of an edge moves to its leader. Edges that become loops or repeats are dropped.
  const moveFirstEnd = (some: RDD<[K, K]>): RDD<[K, K]> => some.join(leaders, partitions).values();
  const contracted = moveFirstEnd(moveFirstEnd(edges))
    .filter(([a, b]) => compareKeys(a, b) !== 0)
    .map(([a, b]): [K, K] => (compareKeys(a, b) < 0 ? [a, b] : [b, a]))
    .distinct(partitions)
    .cache();

  const fits = await fitsInOneTask(contracted);
  edges.unpersist();
  const roots = fits ? inOneTask(contracted) : await contract(contracted, round + 1);
  // A leader with no edges left is its own root. The brackets tell that from a root whose key is null.
  const rootOfLeader = roots.mapValues((root): [K] => [root]);
  return swapped(leaders)
    .leftOuterJoin(rootOfLeader, partitions)
    .map(([leader, [vertex, root]]): [K, K] => [vertex, root ? root[0] : leader]);
}

function checkEdge<K>(edge: Pair<K, K>): [K, K] {
  if (!Array.isArray(edge) || edge.length !== 2) refuse('An edge', '[key, key]', edge);
  // An end that is undefined is nearly always a field that the record lacks, and would link all such records.
  if (edge[0] === undefined || edge[1] === undefined) refuse('An edge', '[key, key], with neither undefined', edge);
  compareKeys(edge[0], edge[1]); // Refuses what cannot be a key, while the record is known.
  return edge as [K, K];
}

async function fitsInOneTask<K>(edges: RDD<[K, K]>): Promise<boolean> {
  const bytes = await edges.map(([a, b]) => bytesToHold(a) + bytesToHold(b)).sum();
  return bytes <= Math.min(edges.context.taskMemory, MOST_BYTES_IN_ONE_TASK);
}

const inOneTask = <K>(edges: RDD<[K, K]>): RDD<[K, K]> => edges.coalesce(1).mapPartitions(componentsInMemory);
const swapped = <K>(pairs: RDD<[K, K]>): RDD<[K, K]> => pairs.map(([a, b]): [K, K] => [b, a]);
const partitionsFor = (edges: RDD<unknown>): number =>
  Math.max(edges.getNumPartitions(), edges.context.defaultPartitions);
