// Cuts one stage out of a lineage: from its last node, back through narrow dependencies, as far as a source,
// a shuffle or a cache.
import type { Slice, TaskOrder } from '../model/backend.ts';
import type { Lineage, ShuffleDependency } from '../model/lineage.ts';

/** Where the output of one stage waits for later ones. */
export interface Store {
  id: number;
  /** The operator that asked for it. */
  owner: Lineage;
  /** Missing for a cache, which holds the owner's own partitions. */
  shuffle?: ShuffleDependency;
  /** The tasks that have been started to fill it, by partition. */
  filling: Map<number, Promise<void>>;
}

export type StoreFinder = (owner: Lineage, shuffle?: ShuffleDependency) => Store;

export class Stage {
  /** The nodes that its tasks compute, parents first. */
  readonly nodes: Lineage[] = [];
  /** The partitions that it reads from each store. */
  readonly reads = new Map<Store, Set<number>>();
  readonly tasks: TaskOrder[];
  /** Nodes that must be prepared, after which the stage must be cut again. */
  readonly unprepared = new Set<Lineage>();
  private readonly stepNumbers = new Map<Lineage, number>();

  constructor(
    private readonly last: Lineage,
    partitions: number[],
    private readonly storeOf: StoreFinder,
    /** True for the stage that fills the cache of `last`, and so cannot read it. */
    private readonly fillsCache: boolean,
  ) {
    this.tasks = partitions.map((partition) => {
      const slices: Slice[] = [];
      this.addSlice(slices, last, partition);
      return { partition, slices };
    });
  }

  private addSlice(slices: Slice[], node: Lineage, partition: number): number {
    if (node.prepare) {
      this.unprepared.add(node);
      return -1;
    }
    if (node.cache && !(this.fillsCache && node === this.last))
      return this.addRead(slices, this.storeOf(node), partition);
    const { dependencies, dataFor } = node.layout;
    const inputs: number[] = [];
    for (const dependency of dependencies) {
      if (dependency.kind === 'shuffle') inputs.push(this.addRead(slices, this.storeOf(node, dependency), partition));
      else
        for (const from of dependency.partitionsFor(partition))
          inputs.push(this.addSlice(slices, dependency.parent, from));
    }
    if (!this.stepNumbers.has(node)) this.stepNumbers.set(node, this.nodes.push(node) - 1);
    return slices.push({ step: this.stepNumbers.get(node)!, partition, inputs, data: dataFor?.(partition) }) - 1;
  }

  private addRead(slices: Slice[], store: Store, partition: number): number {
    this.reads.set(store, (this.reads.get(store) ?? new Set<number>()).add(partition));
    return slices.push({ store: store.id, partition }) - 1;
  }
}
