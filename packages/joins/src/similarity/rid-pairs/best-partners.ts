// With `best`, each group reports the best partners that it found for each record. Here those lists are merged.
import type { Task } from 'kindling';
import { ofKind, type Parcel } from '../../blocks.ts';
import type { Kernels } from '../../wasm/kernels.ts';
import { Outbox } from '../../wasm/outbox.ts';
import { type Bytes, Workbench } from '../../wasm/workbench.ts';
import { BLOCK_BYTES, type Paired, type PairBlock, takePairs, withSummary } from './pair-blocks.ts';

export interface Merge {
  best: number;
  /** How many records look for partners. They have the first RIDs. */
  records: number;
  partitions: number;
}

/** Sends each pair to the partition of its first record. */
export function* sendPartners(paired: Iterable<Paired>, { partitions }: Merge, task: Task): Generator<Parcel> {
  using bench = Workbench.borrow();
  const outbox = Outbox.forPartitions(bench, partitions, task);
  for (const { columns } of ofKind('pairs', paired)) {
    bench.kernels.sendPartners(outbox.rows.append(columns.bytes), partitions);
    yield* outbox.drainIfFull({});
  }
  yield* outbox.drain({});
}

export function keepBest(
  parcels: Iterable<Parcel>,
  { best, records, partitions }: Merge,
  task: Task,
): Iterable<Paired> {
  function* blocks(): Generator<PairBlock> {
    using bench = Workbench.borrow();
    const { kernels } = bench;
    const pairs = bench.bytes(2 * BLOCK_BYTES);
    kernels.openHeaps(Math.ceil(records / partitions), best);
    for (const { columns } of parcels) kernels.keepPartners(pairs.set(columns.bytes).handle, partitions);
    yield* emptyHeaps(kernels, pairs.clear());
  }
  return withSummary(blocks(), task);
}

/** The pairs that kernels/best.ts has kept, by way of the buffer `pairs`. */
export function* emptyHeaps(kernels: Kernels, pairs: Bytes): Generator<PairBlock> {
  while (kernels.emptyHeaps(pairs.handle, BLOCK_BYTES)) yield* takePairs(pairs);
  yield* takePairs(pairs);
}
