// The receiving half: one range of keys is sorted and numbered from 0, and each sender is told the number of its key.
import { Block, type Task } from 'kindling';
import { ofKind, type Parcel, type SummaryBlock } from '../../blocks.ts';
import { Rows } from '../../rows.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { type Bytes, Workbench } from '../../wasm/workbench.ts';

/** Numbers for the terms or the ids of the input partition `target`. They count from the start of the range `range`. */
export type Replies = Parcel<{ kind: 'replies'; to: 'terms' | 'ids'; range: number }>;
/** Labels in the order of their RIDs. */
export type LabelBlock = Block<{ kind: 'labels'; first: number; labels: Uint8Array }>;

export interface TermCounts {
  /** For each term that got a number, how many records have it. */
  counts: Uint32Array;
  /** Those terms, each followed by a space, if they were asked for. */
  words: Uint8Array;
}

export interface IdCounts {
  records: number;
  /** How many are from the first file. */
  firstSide: number;
  /** Records whose id an earlier record has, and the first of those, with its place in the input. */
  repeats: number;
  repeated?: { side: number; id: string; place?: [partition: number, index: number] };
}

export type NumberedTerms = Replies | SummaryBlock<TermCounts>;
export type NumberedIds = Replies | LabelBlock | SummaryBlock<IdCounts>;

function gather(bench: Workbench, parcels: Iterable<Parcel>): { rows: Bytes; count: number } {
  const rows = bench.bytes();
  let count = 0;
  for (const parcel of parcels) {
    rows.append(parcel.columns.bytes);
    count += parcel.rows;
  }
  return { rows, count };
}

/** A term that only one record has can match nothing, so it gets no number, unless its word is to be shown. */
export function* numberTerms(parcels: Iterable<Parcel>, withWords: boolean, task: Task): Generator<NumberedTerms> {
  using bench = Workbench.borrow();
  const { rows, count } = gather(bench, parcels);
  const counts = bench.bytes(count * 4);
  const words = bench.bytes(withWords ? rows.size : 0);
  const outbox = Outbox.forReplies(bench, count);
  bench.kernels.numberTerms(rows.handle, withWords ? 1 : 2, counts.handle, withWords ? words.handle : 0);
  yield* outbox.drain({ kind: 'replies', to: 'terms', range: task.partition } as const);
  const summary = {
    counts: new Uint32Array(new Uint8Array(counts.view()).buffer),
    words: new Uint8Array(words.view()),
  };
  yield new Block(0, { kind: 'summary', summary });
}

export function* numberIds(parcels: Iterable<Parcel>, task: Task): Generator<NumberedIds> {
  using bench = Workbench.borrow();
  const { rows, count } = gather(bench, parcels);
  const labels = bench.bytes(rows.size);
  const repeat = bench.bytes();
  const outbox = Outbox.forReplies(bench, count);
  const records = bench.kernels.numberIds(rows.handle, labels.handle, repeat.handle);
  yield* outbox.drain({ kind: 'replies', to: 'ids', range: task.partition } as const);
  if (records > 0) yield new Block(records, { kind: 'labels', first: 0, labels: labels.view() });

  const repeated = records < count ? repeatIn(repeat.view()) : undefined;
  const summary = { records, firstSide: bench.kernels.idsOfFirstSide(), repeats: count - records, repeated };
  yield new Block(0, { kind: 'summary', summary });
}

function repeatIn(keyRow: Buffer): IdCounts['repeated'] {
  return { ...new Rows(keyRow).idOfKey(0), place: [keyRow.readUInt32LE(8), keyRow.readUInt32LE(12)] };
}

/** The function for `rdd.mapPartitions` that leaves only the replies. */
export function replies(blocks: Iterable<NumberedTerms | NumberedIds>): Iterable<Replies> {
  return ofKind('replies', blocks);
}
