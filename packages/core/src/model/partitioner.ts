import { KindlingError } from '../errors.ts';
import type { Route } from './step.ts';
import { hashKey } from '../values/hash.ts';
import { compareKeys } from '../values/order.ts';
import { preview } from '../values/preview.ts';
import type { Sample } from '../values/random.ts';

/** Says in which partition a key lives. RDDs whose partitioners are equal can be combined without a shuffle. */
export interface Partitioner {
  readonly partitions: number;
  partitionOf(key: unknown): number;
  equals(other: Partitioner): boolean;
}

export class HashPartitioner implements Partitioner {
  constructor(readonly partitions: number) {}

  /** By the hash's high bits, which leaves the low ones to tell keys apart in the partition's own table. */
  partitionOf(key: unknown): number {
    return Math.floor(((hashKey(key) >>> 0) / 2 ** 32) * this.partitions);
  }

  equals(other: Partitioner): boolean {
    return other instanceof HashPartitioner && other.partitions === this.partitions;
  }
}

/** The user's own choice of a partition for a key. As in PySpark, the number is taken modulo the partitions. */
export class FunctionPartitioner implements Partitioner {
  constructor(
    readonly partitions: number,
    private readonly choose: (key: never) => number,
  ) {}

  partitionOf(key: unknown): number {
    const { choose, partitions } = this;
    const chosen = choose(key as never);
    if (!Number.isInteger(chosen)) {
      throw new KindlingError(`A partition must be a whole number, but the function returned ${preview(chosen)}.`);
    }
    return ((chosen % partitions) + partitions) % partitions;
  }

  equals(other: Partitioner): boolean {
    return other instanceof FunctionPartitioner && other.partitions === this.partitions && other.choose === this.choose;
  }
}

/** Gives each partition a range of keys, so that sorting each partition sorts the whole. */
export class RangePartitioner implements Partitioner {
  /** The last key of each range but the last, ascending. */
  private bounds: unknown[] = [];

  constructor(
    readonly partitions: number,
    private readonly ascending: boolean,
  ) {}

  /** Chooses ranges that hold about as many records each. A sampled key stands for `count / kept.length` of them. */
  fitTo(samples: Sample<unknown>[]): void {
    const weighted = samples.flatMap(({ count, kept }) => kept.map((key) => ({ key, weight: count / kept.length })));
    const share = samples.reduce((sum, { count }) => sum + count, 0) / this.partitions;
    let passed = 0;
    this.bounds = [];
    for (const { key, weight } of weighted.sort((a, b) => compareKeys(a.key, b.key))) {
      passed += weight;
      if (this.bounds.length < this.partitions - 1 && passed >= share * (this.bounds.length + 1)) this.bounds.push(key);
    }
  }

  partitionOf(key: unknown): number {
    let low = 0;
    for (let high = this.bounds.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareKeys(key, this.bounds[middle]) > 0) low = middle + 1;
      else high = middle;
    }
    return this.ascending ? low : this.partitions - 1 - low;
  }

  equals(other: Partitioner): boolean {
    return other === this;
  }
}

export type Pair<K = unknown, V = unknown> = readonly [K, V];

// Pairs are read with `at`. V8 keeps [1, 0.5] as two doubles, and `pair[0]` in code that has also met other pairs would
// convert each such array to one of boxed values first.
export function keyOf<K>(record: Pair<K>): K {
  if (Array.isArray(record) && record.length === 2) return record.at(0) as K;
  throw new KindlingError('This operator needs [key, value] pairs. Make them first, with map or keyBy.');
}

export function valueOf<V>(record: Pair<unknown, V>): V {
  keyOf(record);
  return record.at(1) as V;
}

export class RouteByKey implements Route<Pair> {
  constructor(private readonly partitioner: Partitioner) {}

  partitionOf(record: Pair): number {
    return this.partitioner.partitionOf(keyOf(record));
  }
}

export class RouteByFunction<T> implements Route<T> {
  constructor(
    private readonly partitions: number,
    private readonly choose: (record: T) => number,
  ) {}

  partitionOf(record: T): number {
    const { choose, partitions } = this;
    const chosen = choose(record);
    if (Number.isInteger(chosen) && chosen >= 0 && chosen < partitions) return chosen;
    throw new KindlingError(
      `The partition must be a whole number from 0 to ${partitions - 1}, but is ${preview(chosen)}.`,
    );
  }
}

/** Deals the records out in turn. Each task begins at another partition, or the first would get the most. */
export class RouteInTurn implements Route<unknown> {
  private dealt = 0;

  constructor(private readonly partitions: number) {}

  partitionOf(_record: unknown, from: number): number {
    return (from + this.dealt++) % this.partitions;
  }
}
