// An RDD of any records as one side of a join. Each record travels as bytes, where a file's record has its line.
import { type Context, packRecord, type RDD, type Task } from 'kindling';
import { inFewPartitions } from '../../exchange.ts';
import { checkPlace, type Place, refuse } from '../../options.ts';
import type { Space } from './fields.ts';
import { type PackedRecords, RecordPacker, unpackFields } from './packed-records.ts';
import { partitionsReadTogether, type Source } from './source.ts';

export interface Side<T = unknown> {
  records: RDD<T>;
  terms(record: T): Iterable<string>;
  place?(record: T): Place;
}

export function sourceOf(sc: Context, { records, terms, place }: Side, space: Space): Source {
  const partitioned = records.getNumPartitions() > 0 ? records : sc.parallelize<unknown>([], 1);
  const carried = inFewPartitions(sc, partitioned, partitionsReadTogether(sc))
    .mapPartitions((partition, task) => carry(partition, { terms, place }, space, task))
    .showAs((packed) => Array.from(unpackFields(packed), ({ id, terms }) => `#${id} ${terms}`));
  return { records: carried, reportRepeat: async () => {} };
}

const NOWHERE = [0, 0];
const BLOCK_BYTES = 256 * 1024;

/** A record's id is its partition and its place there. Those ids ascend, so RIDs follow the RDD without a sort. */
export function* carry(
  records: Iterable<unknown>,
  { terms, place }: Omit<Side, 'records'>,
  space: Space,
  task: Task,
): Generator<PackedRecords> {
  const packer = new RecordPacker();
  let index = 0;
  for (const record of records) {
    const at = place ? checkPlace(place(record), space === 'globe') : NOWHERE;
    packer.addCarried(task.partition, index++, at, checkTerms(terms(record)), packRecord(record));
    if (packer.bytes >= BLOCK_BYTES) yield packer.take();
  }
  if (packer.bytes > 0) yield packer.take();
}

function checkTerms(terms: Iterable<string>): string[] {
  const isList = typeof terms === 'object' && terms !== null && Symbol.iterator in terms;
  if (!isList) refuse("A record's terms", 'a list of strings, such as words(text)', terms);
  const list: string[] = Array.isArray(terms) ? terms : Array.from(terms);
  for (let i = 0; i < list.length; i++) if (typeof list[i] !== 'string') refuse('A term', 'a string', list[i]);
  return list;
}
