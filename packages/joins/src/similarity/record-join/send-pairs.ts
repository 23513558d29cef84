import type { Task } from 'kindling';
import { ofKind, type Parcel } from '../../blocks.ts';
import type { Paired } from '../rid-pairs/pair-blocks.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { type LabelParcel, loadLabels } from './labels.ts';
import type { RidRanges } from './ranges.ts';

/** Sends each pair to the range that has the label of its b or, if all ranges have, straight to the range of its a. */
export function* sendPairs(paired: Iterable<Paired>, ranges: RidRanges, task: Task): Generator<Parcel> {
  using bench = Workbench.borrow();
  const bounds = bench.copyOf(Float64Array.from(ranges.bounds));
  const outbox = Outbox.forPartitions(bench, ranges.bounds.length + 1, task);
  for (const { columns } of ofKind('pairs', paired)) {
    bench.kernels.sendPairs(outbox.rows.append(columns.bytes), bounds.handle, ranges.everyLabel ?? false);
    yield* outbox.drainIfFull({});
  }
  yield* outbox.drain({});
}

/** Gives each pair the label of its b, and sends it on to the range of its a. */
export function* labelPairs(
  parcels: Iterable<Parcel>,
  labels: Iterable<LabelParcel>,
  ranges: RidRanges,
  task: Task,
): Generator<Parcel> {
  using bench = Workbench.borrow();
  loadLabels(bench, labels, ranges, task.partition);
  const bounds = bench.copyOf(Float64Array.from(ranges.bounds));
  const outbox = Outbox.forPartitions(bench, ranges.bounds.length + 1, task);
  const pairs = bench.bytes();
  for (const { columns } of parcels) {
    for (let done = pairs.clear().append(columns.bytes); done < pairs.size;) {
      done = bench.kernels.labelAndSendPairs(pairs.handle, done, bounds.handle);
      yield* outbox.drainIfFull({});
    }
  }
  yield* outbox.drain({});
}
