import { Block, type Task } from 'kindling';
import type { SummaryBlock } from '../../blocks.ts';
import { encodePairs, PAIR_BYTES, type RidPair } from '../../rows.ts';
import { type Sample, Sampler } from '../../sample.ts';
import type { Bytes } from '../../wasm/workbench.ts';
import { noOutcomes, type Outcomes } from './outcomes.ts';

export type PairBlock = Block<{ kind: 'pairs'; bytes: Uint8Array }>;

export interface PairSummary {
  pairs: number;
  /** Of the pairs' places in the result. */
  sample: Sample<number>;
  outcomes: Outcomes;
}

/** The records of the RDD of RID pairs. */
export type Paired = PairBlock | SummaryBlock<PairSummary>;

/** Kernels hand over their pairs once they have about this many bytes of them. */
export const BLOCK_BYTES = 256 * 1024;

/** The pairs in a buffer as a block, unless there are none. The buffer is emptied once the block has been used. */
export function* takePairs(pairs: Bytes): Generator<PairBlock> {
  if (pairs.size > 0) yield new Block(pairs.size / PAIR_BYTES, { kind: 'pairs', bytes: pairs.view() });
  pairs.clear();
}

/** One number that sorts as (a, b) does: a, plus less than a half for b. record-join/kernels/labels.ts has the same. */
function placeInResult({ a, b }: RidPair): number {
  return a + b * 2 ** -33;
}

/** The blocks, and then what the record join must know to share them out. */
export function* withSummary(blocks: Iterable<PairBlock>, task: Task, outcomes = noOutcomes()): Generator<Paired> {
  const sampler = new Sampler(task.memory, (rows, at) => placeInResult(rows.pair(at)));
  let pairs = 0;
  for (const block of blocks) {
    pairs += block.rows;
    sampler.add(block.columns.bytes, block.rows);
    yield block;
  }
  yield new Block(0, { kind: 'summary', summary: { pairs, sample: sampler.sample, outcomes } });
}

/** The function for `rdd.mapPartitions` that readies a job's own pairs, each with a < b, for the record join. */
export function packPairs(pairs: Iterable<RidPair>, task: Task): Iterable<Paired> {
  function* blocks(): Generator<PairBlock> {
    let waiting: RidPair[] = [];
    const block = (): PairBlock => new Block(waiting.length, { kind: 'pairs', bytes: encodePairs(waiting) });
    for (const pair of pairs) {
      if (waiting.push(pair) < 4096) continue;
      yield block();
      waiting = [];
    }
    if (waiting.length > 0) yield block();
  }
  return withSummary(blocks(), task);
}
