// The sending side of a shuffle. Kernels write rows into `outbox` and address each to one or more partitions;
// the rows for each partition then leave together, as one parcel.
import { Buffer, keepLoads, TOUCHED_TOGETHER } from './buffer';
import { ENTRY_BYTES, keyAt, setEntry, sortEntries, valueAt } from './radix-sort';
import { copyRow, sizeOfRow } from './rows';

/** Small enough to be still in the cache when the engine copies it. */
const LARGEST_PARCEL: usize = 256 * 1024;

export let outbox: Buffer = changetype<Buffer>(0);
/** Entries of (partition, offset of the row). */
let addresses: Buffer = changetype<Buffer>(0);
let nextAddress: u32 = 0;
let rowsPacked: u32 = 0;
let fullAt: usize = 0;

export function openOutbox(capacity: usize): Buffer {
  addresses = new Buffer(capacity / 2);
  outbox = new Buffer(capacity + capacity / 4);
  nextAddress = 0;
  fullAt = capacity;
  return outbox;
}

@inline export function send(row: usize, partition: u32): void {
  setEntry(addresses.append(ENTRY_BYTES), 0, partition, <u32>(row - outbox.start));
}

export function outboxIsFull(): bool {
  return outbox.size >= fullAt;
}

/** Fills `parcel` with the rows for one partition, and says which. After the last it gives -1, and the outbox is empty. */
export function packParcel(parcel: Buffer): i32 {
  const entries = addresses.start;
  const count = <u32>(addresses.size / ENTRY_BYTES);
  if (nextAddress == count) {
    outbox.size = addresses.size = nextAddress = 0;
    return -1;
  }
  if (nextAddress == 0) sortEntries(entries, count);

  const partition = keyAt(entries, nextAddress);
  const rows = outbox.start;
  let i = nextAddress;
  parcel.size = 0;
  for (; i < count && keyAt(entries, i) == partition && parcel.size < LARGEST_PARCEL; i++) {
    if (i % TOUCHED_TOGETHER == 0) touchRows(rows, entries, i, min(count, i + TOUCHED_TOGETHER));
    const row = rows + valueAt(entries, i);
    copyRow(parcel.append(sizeOfRow(row)), row);
  }
  rowsPacked = i - nextAddress;
  nextAddress = i;
  return partition;
}

@inline function touchRows(rows: usize, entries: usize, first: u32, end: u32): void {
  let touched: u32 = 0;
  for (let i = first; i < end; i++) touched += load<u32>(rows + valueAt(entries, i)) + load<u32>(rows + valueAt(entries, i), 60);
  keepLoads(touched);
}

export function parcelRows(): u32 {
  return rowsPacked;
}
