// A batch of pairs as the keyed steps take it: keys and values apart. Pairs that come straight from a shuffle, a
// cache or a spill file stay encoded, and a step decodes only what it needs.
import type { Pair } from '../model/partitioner.ts';
import type { StepTask } from '../model/step.ts';
import type { Batches } from '../values/batches.ts';
import { decodeFrame, Frames, recordsIn } from '../values/frames.ts';
import type { KeyBatch } from '../values/key-words.ts';
import { EncodedPairs } from './encoded-pairs.ts';
import { PlainPairs } from './plain-pairs.ts';

export interface PairBatch extends KeyBatch {
  readonly length: number;
  /** Roughly what holding its values takes. */
  readonly valueBytes: number;
  keys(): unknown[];
  values(): unknown[];
}

export function* pairBatchesOf(input: Batches<Pair>, task: StepTask): Iterable<PairBatch> {
  if (!(input instanceof Frames)) {
    for (const batch of input) yield PlainPairs.of(batch, task);
    return;
  }
  for (const frame of input.frames) {
    const records = recordsIn(frame);
    yield (records && EncodedPairs.of(records, task)) ?? PlainPairs.of(decodeFrame(frame), task);
  }
}
