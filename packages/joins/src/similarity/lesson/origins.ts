// A block that has just been read knows its terms only as numbers. But it is shown before the next one is read,
// while the text that it came from is still at hand.
import type { Task } from 'kindling';
import type { Fields, Space } from '../input/fields.ts';
import { type Parsed, type Raw, readPartition, type ReadSettings } from '../token-ordering/read-partition.ts';
import type { RecordBlock } from '../token-ordering/record-reader.ts';
import { recordsIn } from '../input/records-in.ts';

const origins = new WeakMap<RecordBlock, { raws: Raw[]; space: Space }>();

/** `readPartition`, for a run that a view is watching. */
export function* readAndRemember(input: Iterable<Raw>, settings: ReadSettings, task: Task): Generator<Parsed> {
  const raws: Raw[] = [];
  function* noted(): Generator<Raw> {
    for (const raw of input) yield (raws[raws.length] = raw);
  }
  for (const block of readPartition(noted(), settings, task)) {
    origins.set(block as RecordBlock, { raws: raws.splice(0), space: settings.space });
    yield block;
  }
}

/** The records from which a block was made, or nothing if it has been stored since. */
export function originOf(block: RecordBlock): { records: Iterable<Fields>; space: Space } | undefined {
  const origin = origins.get(block);
  return origin && { records: fieldsOf(origin.raws, origin.space), space: origin.space };
}

function* fieldsOf(raws: Raw[], space: Space): Generator<Fields> {
  for (const raw of raws) {
    if ('id' in raw) yield raw;
    else for (const { fields } of recordsIn(raw, space)) yield fields;
  }
}
