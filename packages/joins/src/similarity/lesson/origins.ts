// A block that has just been read knows its terms only as numbers. But it is shown before the next one is read,
// while the text that it came from is still at hand.
import type { Task } from 'kindling';
import type { Raw, ReadSettings } from '../input/raw.ts';
import { type Parsed, readPartition } from '../token-ordering/read-partition.ts';

/** What each block was made from, unless it has been stored since. */
export const origins = new WeakMap<Parsed, { raws: Raw[]; settings: ReadSettings }>();

/** `readPartition`, for a run that a view is watching. */
export function* readAndRemember(input: Iterable<Raw>, settings: ReadSettings, task: Task): Generator<Parsed> {
  const raws: Raw[] = [];
  function* noted(): Generator<Raw> {
    for (const raw of input) yield (raws[raws.length] = raw);
  }
  for (const block of readPartition(noted(), settings, task)) {
    origins.set(block, { raws: raws.splice(0), settings });
    yield block;
  }
}
