// Cuts one stage out of a lineage: from its last node, back through narrow dependencies, as far as a source,
// a shuffle or a cache.
import { KindlingError } from '../errors.ts';
import type { Slice, TaskOrder } from '../model/backend.ts';
import type { OperatorInfo } from '../model/events.ts';
import type { Lineage, ShuffleDependency } from '../model/lineage.ts';
import { UnionParts } from './union-parts.ts';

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

/** A partition that a task needs: of a node, which it computes, or of a store, which it reads. */
type Need = [from: Lineage | Store, partition: number];

const MAX_STEPS = { task: 250_000, stage: 5_000_000 };

export class Stage {
  /** The nodes that its tasks compute, parents first. */
  readonly nodes: Lineage[] = [];
  /** The partitions that it reads from each store. */
  readonly reads = new Map<Store, Set<number>>();
  readonly tasks: TaskOrder[];
  /** Nodes that must be prepared, after which the stage must be cut again. */
  readonly unprepared = new Set<Lineage>();
  private readonly stepNumbers = new Map<Lineage, number>();
  private readonly unions = new Map<Lineage, UnionParts>();
  private sliceCount = 0;

  constructor(
    private readonly last: Lineage,
    partitions: number[],
    private readonly storeOf: StoreFinder,
    /** True for the stage that fills the cache of `last`, and so cannot read it. */
    private readonly fillsCache: boolean,
  ) {
    this.tasks = partitions.map((partition) => ({ partition, slices: this.slicesOf(partition) }));
  }

  get operators(): OperatorInfo[] {
    return this.nodes.map((node) => {
      const parts = this.unions.get(node)?.parts;
      return parts ? Object.assign(node.info, { parents: parts.map(({ id }) => id) }) : node.info;
    });
  }

  /** All that one task reads and computes, inputs first. It is a loop, since a chain may be deeper than the stack. */
  private slicesOf(partition: number): Slice[] {
    const slices: Slice[] = [];
    const unfinished: { node: Lineage; partition: number; needs: Need[]; inputs: number[] }[] = [];
    const add = (slice: Slice): void => {
      if (slices.length === MAX_STEPS.task) throw this.tooLarge(MAX_STEPS.task, 'in one task');
      if (++this.sliceCount > MAX_STEPS.stage) throw this.tooLarge(MAX_STEPS.stage, 'over all its tasks');
      unfinished.at(-1)?.inputs.push(slices.length);
      slices.push(slice);
    };
    const begin = ([from, partition]: Need): void => {
      if ('owner' in from) add(this.read(from, partition));
      else if (from.prepare) this.unprepared.add(from);
      else if (from.cache && !(this.fillsCache && from === this.last)) add(this.read(this.storeOf(from), partition));
      else unfinished.push({ node: from, partition, needs: this.needsOf(from, partition).reverse(), inputs: [] });
    };

    begin([this.last, partition]);
    while (unfinished.length > 0) {
      const need = unfinished.at(-1)!.needs.pop();
      if (need) begin(need);
      else {
        const { node, partition, inputs } = unfinished.pop()!;
        if (!this.stepNumbers.has(node)) this.stepNumbers.set(node, this.nodes.push(node) - 1);
        add({ step: this.stepNumbers.get(node)!, partition, inputs, data: node.layout.dataFor?.(partition) });
      }
    }
    return slices;
  }

  private needsOf(node: Lineage, partition: number): Need[] {
    if (node.layout.isUnion) {
      if (!this.unions.has(node)) this.unions.set(node, new UnionParts(node));
      return [this.unions.get(node)!.find(partition)];
    }
    const needs: Need[] = [];
    for (const dependency of node.layout.dependencies) {
      if (dependency.kind === 'shuffle') needs.push([this.storeOf(node, dependency), partition]);
      else for (const from of dependency.partitionsFor(partition)) needs.push([dependency.parent, from]);
    }
    return needs;
  }

  private read(store: Store, partition: number): Slice {
    this.reads.set(store, (this.reads.get(store) ?? new Set<number>()).add(partition));
    return { store: store.id, partition };
  }

  private tooLarge(limit: number, where: string): Error {
    return new KindlingError(
      `The stage that ends in ${this.last.origin.name} has more than ${limit.toLocaleString('en')} steps ${where}. ` +
        'If a loop builds it, cache or repartition the RDD every few rounds.',
    );
  }
}
