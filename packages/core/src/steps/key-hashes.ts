import { keyOf, type Pair } from '../model/partitioner.ts';
import type { StepTask } from '../model/step.ts';
import { hashKey } from '../values/hash.ts';

/** The hash of each pair's key. This is also where a record that is no pair, or has an unfit key, is refused. */
export function keyHashes(batch: Pair[], task: StepTask): Int32Array {
  const hashes = new Int32Array(batch.length);
  let i = 0;
  try {
    for (; i < batch.length; i++) hashes[i] = hashKey(keyOf(batch[i]));
    return hashes;
  } catch (error) {
    throw task.failure(error, batch[i]);
  }
}
