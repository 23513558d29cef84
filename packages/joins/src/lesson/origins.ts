// A block that has just been read knows its terms only as numbers. But it is shown before the next one is read,
// while the text that it came from is still at hand.
import type { Fields, Space } from '../read/fields.ts';
import type { Raw } from '../read/read-partition.ts';
import type { RecordBlock } from '../read/record-reader.ts';
import { recordsIn } from '../read/records-in.ts';

const origins = new WeakMap<RecordBlock, { raws: Raw[]; space: Space }>();

export function rememberOrigin(block: RecordBlock, raws: Raw[], space: Space): RecordBlock {
  origins.set(block, { raws, space });
  return block;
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
