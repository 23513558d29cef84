import type { Backend } from '../model/backend.ts';
import type { Lineage, ShuffleDependency } from '../model/lineage.ts';
import type { Store } from './stage.ts';

/** Gives each shuffle and cache its store, and frees the store once no RDD can read it any more. */
export class Stores {
  private readonly byPurpose = new WeakMap<object, Store>();
  private readonly whenUnreachable = new FinalizationRegistry((id: number) => this.backend.release(id));
  private readonly dropped: number[] = [];
  private nextId = 0;

  constructor(private readonly backend: Backend) {}

  readonly find = (owner: Lineage, shuffle?: ShuffleDependency): Store => {
    const purpose = shuffle ?? owner.cache!;
    let store = this.byPurpose.get(purpose);
    if (!store) {
      store = { id: this.nextId++, owner, shuffle, filling: new Map() };
      this.byPurpose.set(purpose, store);
      this.whenUnreachable.register(store, store.id);
    }
    return store;
  };

  dropCache(node: Lineage): void {
    if (node.cache) this.drop(node.cache);
    node.cache = undefined;
  }

  /** Drops the shuffles that lead to a node, as far back as the caches before it. */
  dropShuffles(last: Lineage): void {
    const nodes = new Set([last]);
    for (const node of nodes) {
      for (const dependency of node.layout.dependencies) {
        this.drop(dependency);
        if (!dependency.parent.cache) nodes.add(dependency.parent);
      }
    }
  }

  /** A running job may still read the store, so it is kept until `releaseDropped`. */
  private drop(purpose: object): void {
    const store = this.byPurpose.get(purpose);
    if (store) this.dropped.push(store.id);
    this.byPurpose.delete(purpose);
  }

  releaseDropped(): void {
    for (const id of this.dropped.splice(0)) this.backend.release(id);
  }
}
