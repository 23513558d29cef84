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

  /** Ends the caching of a node. A running job may still read the store, so it is kept until `releaseDropped`. */
  dropCache(node: Lineage): void {
    const store = node.cache && this.byPurpose.get(node.cache);
    if (store) this.dropped.push(store.id);
    node.cache = undefined;
  }

  releaseDropped(): void {
    for (const id of this.dropped.splice(0)) this.backend.release(id);
  }
}
