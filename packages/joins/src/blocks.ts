// The records of the join's RDDs. Each is a Block whose `bytes` are rows, as rows.ts lays them out.
import { Block } from 'kindling';

/** Rows for one partition of a shuffle. */
export type Parcel<Fields = object> = Block<Fields & { target: number; bytes: Uint8Array }>;

/** The function for `rdd.shuffle`. */
export function targetOf(parcel: Parcel): number {
  return parcel.columns.target;
}

/** A parcel that outlives the buffer in which it was packed, as one does that has been through a shuffle. */
export function copyParcel<P extends Parcel>({ rows, columns }: P): P {
  return new Block(rows, { ...columns, bytes: new Uint8Array(columns.bytes) }) as P;
}

export type AnyBlock = Block<{ kind: string }>;
export type OfKind<B extends AnyBlock, Kind> = Extract<B, { columns: { kind: Kind } }>;

/** Where one pass makes several things, its RDD holds blocks of several kinds. This picks one. */
export function* ofKind<B extends AnyBlock, Kind extends B['columns']['kind']>(
  kind: Kind,
  blocks: Iterable<B>,
): Generator<OfKind<B, Kind>> {
  for (const block of blocks) if (block.columns.kind === kind) yield block as OfKind<B, Kind>;
}

/** What a task tells the driver of its partition, after its other blocks. */
export type SummaryBlock<Summary> = Block<{ kind: 'summary'; summary: Summary }>;
export type SummaryOf<B> = B extends SummaryBlock<infer Summary> ? Summary : never;

/** The function for `rdd.mapPartitions` that leaves only the summaries. */
export function* summaries<B extends AnyBlock>(blocks: Iterable<B>): Generator<SummaryOf<B> & object> {
  for (const block of blocks) {
    if ('summary' in block.columns) yield block.columns.summary as SummaryOf<B> & object;
  }
}
