// Terms get their ranks, and ids their RIDs, in the same way: see kernels/number-keys.ts. This is the sending half.
import type { Task } from 'kindling';
import { ofKind, type Parcel } from '../../blocks.ts';
import { sidedIdKey } from '../../id-order.ts';
import type { Parsed } from './read-partition.ts';
import type { Sample } from '../../sample.ts';
import { startsOf } from '../../sizing.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { Workbench } from '../../wasm/workbench.ts';

/** The keys at which the second and later ranges begin. Each character is a byte. */
export type KeyBounds = readonly string[];

/** Gives the function that sends the outbox's rows, from an offset on, to their ranges. */
function senderTo(bounds: KeyBounds, bench: Workbench, { rows }: Outbox): (from: number) => void {
  const ends = Uint32Array.from(startsOf(bounds.map(({ length }) => length)));
  const ranges = [bench.copyOf(Buffer.from(bounds.join(''), 'latin1')).handle, bench.copyOf(ends).handle] as const;
  return (from) => {
    while (from < rows.size) from = bench.kernels.sendKeys(from, ...ranges);
  };
}

/** Sends each of a partition's terms, with its count, to the partition that adds up that term's counts. */
export function* sendTerms(parsed: Iterable<Parsed>, bounds: KeyBounds, task: Task): Generator<Parcel> {
  using bench = Workbench.borrow();
  const outbox = Outbox.forPartitions(bench, bounds.length + 1, task);
  const send = senderTo(bounds, bench, outbox);
  for (const { columns } of ofKind('terms', parsed)) {
    send(outbox.rows.append(columns.bytes));
    yield* outbox.drain({});
  }
}

/** Sends each of a partition's ids, with its label, to the partition that sorts that range of ids. */
export function* sendIds(parsed: Iterable<Parsed>, side: number, bounds: KeyBounds, task: Task): Generator<Parcel> {
  using bench = Workbench.borrow();
  const labels = bench.bytes();
  const outbox = Outbox.forPartitions(bench, bounds.length + 1, task);
  const send = senderTo(bounds, bench, outbox);
  for (const { columns } of ofKind('records', parsed)) {
    const from = outbox.rows.size;
    labels.clear().append(columns.labels);
    bench.kernels.addIdKeys(labels.handle, side, task.partition, columns.first);
    send(from);
    yield* outbox.drainIfFull({});
  }
  yield* outbox.drain({});
}

/** What a sample of labels says of the rows that `sendIds` makes, which hold the id about three times. */
export function sampleOfIdKeys({ values, weights }: Sample<string>, side: number): Sample<string> {
  return { values: values.map((id) => sidedIdKey(side, id)), weights: weights.map((weight) => weight * 4) };
}
