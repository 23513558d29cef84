import { Block, type Handover, type Pair, type Parcel, type Recount, type Route, RouteByKey } from '@kindling/core';
import { KeySample, spellKey } from './key-sample.ts';
import type { Tap } from './tap.ts';

const FIRST = { partitions: 12, records: 12 };

/** Routes as it is told to, and notes where in the store each marked record lands. A cache has no route. */
export class WatchedRoute implements Route<unknown> {
  /** For each partition, with a block counted as the rows that it is shown as. */
  readonly rows: number[];
  private readonly counts: number[];
  private readonly parcels: Parcel[] = [];
  private readonly recounts: Recount[] = [];
  private readonly keys?: KeySample;
  private readonly firstKeys: string[][];
  private position = 0;

  constructor(
    private readonly route: Route | undefined,
    partitions: number,
    private readonly output: Tap,
    task: number,
    /** After a combiner every key is as light as any other, so they are counted before it. */
    private readonly beforeCombiner?: KeySample,
  ) {
    this.counts = new Array<number>(partitions).fill(0);
    this.rows = [...this.counts];
    this.firstKeys = route instanceof RouteByKey ? this.counts.slice(0, FIRST.partitions).map(() => []) : [];
    this.keys = route instanceof RouteByKey && !beforeCombiner ? new KeySample(task) : undefined;
  }

  get handover(): Handover {
    const { counts, parcels, recounts, firstKeys, output } = this;
    return {
      counts,
      parcels,
      recounts,
      firstKeys,
      complete: output.complete,
      heavyKeys: (this.keys ?? this.beforeCombiner)?.heaviest(),
    };
  }

  partitionOf(record: unknown, from: number): number {
    const partition = this.route ? this.route.partitionOf(record as never, from) : 0;
    const { marks } = this.output;
    const next = this.parcels.length;
    if (next < marks.length && marks[next].position === this.position) {
      const key = this.route instanceof RouteByKey ? spellKey((record as Pair)[0]) : undefined;
      this.parcels.push({ partition, position: this.counts[partition], rows: marks[next].rows, key });
    }
    if (this.counts[partition] < FIRST.records && partition < this.firstKeys.length) {
      this.firstKeys[partition].push(spellKey((record as Pair)[0]));
    }
    const rows = record instanceof Block ? this.output.rowsIn(record) : 1;
    if (record instanceof Block && rows !== record.rows)
      this.recounts.push({ partition, position: this.counts[partition], rows });
    this.rows[partition] += rows;
    this.keys?.offer(record, partition);
    this.counts[partition]++;
    this.position++;
    return partition;
  }
}
