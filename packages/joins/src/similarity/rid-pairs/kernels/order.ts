// The order of a group's members: by cell, row after row, and within a cell by size.
import { Buffer } from '../../../kernels/buffer';
import { ENTRY_BYTES, setEntry, setKey, sortEntries, valueAt } from '../../../kernels/radix-sort';
import { RecordRow, sizeOfRow } from '../../../kernels/rows';
import { columnOf, isOneCell, rowOf } from './grid';
import { best, recordSlices } from './group';
import { sizeOfSet, weighted } from './sets';

/** What a record is sorted by, read in one pass so that the sorts do not have to visit the records. */
@unmanaged
export class SortKeys {
  column: u32;
  row: u32;
  size: u32;
  record: RecordRow;
}

let keys: usize = 0;

/** The keys of the record that comes at this place in the order. */
@inline export function keysAt(order: usize, index: u32): SortKeys {
  return changetype<SortKeys>(valueAt(order, index));
}

/** An entry for each record, in order, whose value is its SortKeys. */
export function orderRecords(records: Buffer, count: u32): usize {
  const order = heap.alloc(count * ENTRY_BYTES);
  keys = heap.alloc(count * offsetof<SortKeys>());
  for (let i: u32 = 0, at = records.start; i < count; i++, at += sizeOfRow(at)) readKeys(order, i, changetype<RecordRow>(at));
  // Slices by record must agree on which of two members comes first, in whatever order the records arrived.
  if (recordSlices > 1 || best > 0) sortEntries(order, count);
  sortBy(offsetof<SortKeys>('size'), order, count);
  if (isOneCell()) return order;
  sortBy(offsetof<SortKeys>('column'), order, count);
  sortBy(offsetof<SortKeys>('row'), order, count);
  return order;
}

function readKeys(order: usize, index: u32, record: RecordRow): void {
  const own = changetype<SortKeys>(keys + index * offsetof<SortKeys>());
  own.column = columnOf(record.x, record.y);
  own.row = rowOf(record.y);
  // The bits of a float that is not negative sort as it does.
  own.size = weighted ? reinterpret<u32>(<f32>sizeOfSet(record)) : record.length;
  own.record = record;
  setEntry(order, index, record.rid, changetype<u32>(own));
}

function sortBy(field: usize, order: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) setKey(order, i, load<u32>(valueAt(order, i) + field));
  sortEntries(order, count);
}
