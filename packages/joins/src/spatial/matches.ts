import type { Context, RDD, Task } from 'kindling';
import { type Listing, pairLines, type Patch, showLines, type Side } from './listing.ts';
import { pagesOf } from './pages.ts';
import type { Rows } from './rows.ts';

/** The answer to a query on files, not yet computed: some rows of one file, or the pairs of a join. */
export abstract class Matches {
  /** @internal */
  constructor(
    /** @internal */
    readonly sc: Context,
    /** The sides that a match has. */
    private readonly sides: Side[],
  ) {}

  /** How many there are. A join counts its pairs without making them. */
  abstract count(): Promise<bigint>;

  /** @internal Unless it is read `repeatedly`, it may read its files anew each time. */
  abstract list(repeatedly?: boolean): Promise<Listing>;

  /** Saves a line for each match, with a tab between the two rows of a pair. It returns the number of lines. */
  async saveAsTextFile(path: string): Promise<bigint> {
    const lines = this.sc.accumulator(0);
    const counted = pairLines(await this.list(), this.sides).map((block) => {
      lines.add(block.rows);
      return block;
    });
    await this.sc.phase('writing', () => counted.showAs(showLines).saveAsTextFile(path));
    return BigInt(lines.value);
  }

  /**
   * The same lines in UTF-8, made only as fast as they are read, so there may be far more than memory holds. `sides` says
   * which row of a pair each column shows: 0 is the first, and 1 the second.
   */
  async *text({ sides = this.sides, limit = Infinity }: TextOptions = {}): AsyncIterable<Uint8Array> {
    yield* pagesOf(this.sc, await this.list(true), sides, limit);
  }
}

interface TextOptions {
  sides?: (0 | 1)[];
  limit?: number;
}

/** Makes an RDD from each partition of a join's first side, and the rows of the second side that may match it. */
export type Partitions = <T extends object | number | bigint>(
  use: (first: Iterable<Rows>, second: Iterable<Rows>, task: Task) => Iterable<T>,
) => RDD<T>;

/** A batch of each side of a join. Both are valid until the next such pair is read. */
export interface BatchJoin {
  count(): number;
  list(): Iterable<Patch>;
}

/** Takes a partition of a join apart into batches. */
export type Kernel = (first: Iterable<Rows>, second: Iterable<Rows>, task: Task) => Iterable<BatchJoin>;

export function countPairs(sc: Context, partitions: Partitions, kernel: Kernel): Promise<bigint> {
  return sc.phase('joining', () =>
    partitions(function* (first, second, task) {
      for (const batches of kernel(first, second, task)) yield BigInt(batches.count());
    }).fold(0n, (a, b) => a + b),
  );
}

export function listPairs(partitions: Partitions, kernel: Kernel): Listing {
  return (use) => partitions((first, second, task) => use(patchesOf(kernel(first, second, task)), task));
}

function* patchesOf(joins: Iterable<BatchJoin>): Iterable<Patch> {
  for (const batches of joins) yield* batches.list();
}
