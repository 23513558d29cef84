import { SaveActions } from './saves.ts';

/**
 * A resilient distributed dataset: records in partitions, and the recipe that makes them. Operators such as `map`
 * return a new RDD and compute nothing. Actions such as `collect` run the recipe on the workers, and return a promise.
 * RDDs come from a `Context`.
 */
export class RDD<T> extends SaveActions<T> {
  /** The shell prints this, and not the engine behind it. @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `RDD (${this.node.label ?? this.node.origin.name})`;
  }
}
