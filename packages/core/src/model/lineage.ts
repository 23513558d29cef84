// The model. An RDD is a node in a graph: it knows its partitions, which partitions of its parents each one needs,
// and a step that computes one from those. A dependency is narrow, when a partition needs a few known partitions
// of the parent, or a shuffle, when it needs a part of each. Nothing is computed until an action asks.
import { KindlingError } from '../errors.ts';
import type { OperatorInfo, SourceLine } from './events.ts';
import type { Route, Show, Step } from './step.ts';
import type { Partitioner } from './partitioner.ts';

export interface NarrowDependency {
  kind: 'narrow';
  parent: Lineage;
  partitionsFor(partition: number): number[];
}

/** The parent's records, routed to `partitions` new ones. */
export interface ShuffleDependency {
  kind: 'shuffle';
  parent: Lineage;
  route: Route;
  partitions: number;
  /** Runs before the shuffle, as when a sort samples its ranges. */
  prepare?: () => Promise<void>;
}

export type Dependency = NarrowDependency | ShuffleDependency;

export const oneToOne = (parent: Lineage): NarrowDependency => ({ kind: 'narrow', parent, partitionsFor: (p) => [p] });

export interface Layout {
  partitions: number;
  dependencies: Dependency[];
  step: Step;
  /** Set when the records are pairs, and it is known in which partition each key is. */
  partitioner?: Partitioner;
  /** Set when its partitions are those of its parents, one after another. */
  isUnion?: boolean;
  /** The files that it reads, which no output may replace. */
  inputPaths?: string[];
  /** What the step needs for one partition alone. */
  dataFor?(partition: number): unknown;
}

/** Where the user made an operator. */
export interface Origin {
  name: string;
  part?: string;
  phase?: string;
  site: () => SourceLine | undefined;
}

const MAX_PARTITIONS = 1_000_000;

let nextId = 0;

export class Lineage {
  readonly id = nextId++;
  label?: string;
  /** A new object each time that caching is asked for, under which the scheduler keeps the partitions. */
  cache?: object;
  /** How the views print a record. */
  show?: Show;
  /** Work that must be done once before the node is used, such as writing a checkpoint. */
  prepare?: () => Promise<void>;
  /** Whether a checkpoint has taken the place of its parents. */
  truncated = false;
  private decided?: Layout;
  /** Set if the node comes after a shuffle: the most partitions that its own shuffle should have. */
  private shuffledInto?: number;

  /** `decide` is put off because it may list files, and a missing file is an error of the action. */
  constructor(
    readonly origin: Origin,
    private parents: Lineage[],
    private decide: () => Layout,
  ) {}

  get layout(): Layout {
    // Oldest first and in a loop, since a lineage may be deeper than the stack.
    if (!this.decided) for (const node of this.undecidedAncestors()) node.settle(node.decide());
    return this.decided!;
  }

  /**
   * How many partitions a shuffle of this node has by default: as many as the node, but a union or a product of
   * shuffled RDDs counts as the widest of them. Otherwise a loop could double its partitions in every round.
   */
  get width(): number {
    return Math.min(this.layout.partitions, this.shuffledInto ?? Infinity);
  }

  get info(): OperatorInfo {
    const { name, part, phase, site } = this.origin;
    const parents = this.layout.dependencies.map(({ parent }) => parent.id);
    return {
      id: this.id,
      name,
      part,
      label: this.label,
      phase,
      parents,
      // Finding the line loads a source map, which most runs never need.
      get site() {
        return site();
      },
    };
  }

  prepareWith(work: () => Promise<void>): void {
    const earlier = this.prepare;
    const prepare = once(async () => {
      await earlier?.();
      await work();
      if (this.prepare === prepare) this.prepare = undefined;
    });
    this.prepare = prepare;
  }

  /** Another node that computes the same partitions, and is not affected by `truncate`. */
  twin(origin: Origin): Lineage {
    const { layout } = this;
    return Object.assign(new Lineage(origin, this.parents, () => layout), { cache: this.cache, show: this.show });
  }

  /** Forgets the parents: from now on the partitions come from `layout`. */
  truncate(layout: Layout): void {
    this.truncated = true;
    this.parents = [];
    this.decided = layout;
    this.decide = () => layout;
  }

  private settle(layout: Layout): void {
    const { partitions, dependencies } = layout;
    if (partitions > MAX_PARTITIONS) {
      const [asked, most] = [partitions, MAX_PARTITIONS].map((count) => count.toLocaleString('en'));
      throw new KindlingError(`${this.origin.name} would have ${asked} partitions, and the most is ${most}.`);
    }
    if (dependencies.some(({ kind }) => kind === 'shuffle')) this.shuffledInto = partitions;
    else if (dependencies.some(({ parent }) => parent.shuffledInto !== undefined)) {
      this.shuffledInto = dependencies.reduce((most, { parent }) => Math.max(most, parent.width), 0);
    }
    this.decided = layout;
  }

  private undecidedAncestors(): Lineage[] {
    const found = new Set<Lineage>([this]);
    for (const node of found) for (const parent of node.parents) if (!parent.decided) found.add(parent);
    return [...found].sort((a, b) => a.id - b.id);
  }
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Does the work on the first call, and again only if it failed. */
export function once(work: () => Promise<void>): () => Promise<void> {
  let begun: Promise<void> | undefined;
  return () =>
    (begun ??= work().catch((error: unknown) => {
      begun = undefined;
      throw error;
    }));
}
