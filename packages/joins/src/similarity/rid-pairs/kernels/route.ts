// Sends each record to every partition in which it could be half of a pair.
//
// A pair belongs to the tile of the cell (greater column, greater row). So a record goes to the tiles of its own cell
// and of the next ones up and to the right, which are nearly always the same tile. A crowded tile is cut into slices.
// Sliced by term, a pair belongs to the slice of the first term that it shares. Sliced by record, every slice gets every
// record, and a pair belongs to the slice of the record that probes.
import { Buffer } from '../../../kernels/buffer';
import { outbox, send } from '../../../kernels/outbox';
import { NO_NUMBER, RecordRow, sizeOfRow, UNRANKED } from '../../../kernels/rows';
import { bucketOf, columnOf, rowOf, tileOf } from './grid';
import { probingPrefix, threshold } from './sets';

/** The partitions of one bucket of tiles: `slices` of them, from `first`. */
@unmanaged
export class Share {
  first: u32;
  slices: u32;
}

export let slicedByRecord = false;
let shares: usize = 0;
/** For each partition, the RID last sent there, so that none is sent twice. */
let lastSent: usize = 0;

export function setShares(shareOfBucket: Buffer, partitions: u32, byRecord: bool): void {
  shares = shareOfBucket.start;
  slicedByRecord = byRecord;
  lastSent = heap.alloc(partitions * 4);
  memory.fill(lastSent, 0xff, partitions * 4);
}

@inline export function shareOf(column: u32, row: u32): Share {
  return changetype<Share>(shares + bucketOf(column, row) * offsetof<Share>());
}

/** The slice of a term or a RID: a hash and a product, which are quicker than a remainder. */
@inline export function sliceOf(key: u32, slices: u32): u32 {
  return <u32>((<u64>(<u32>(key * 0x9e3779b1)) * slices) >> 32);
}

/** Routes the outbox's ranked records, from an offset on. */
export function routeRecords(from: usize): void {
  for (let at = outbox.start + from; at < outbox.end; at += sizeOfRow(at)) {
    const record = changetype<RecordRow>(at);
    if (record.rid == NO_NUMBER) continue;
    const prefix = probingPrefix(record);
    if (threshold > 0 && (prefix == 0 || record.term(prefix - 1) == UNRANKED)) continue;
    const column = columnOf(record.x, record.y);
    const row = rowOf(record.y);
    sendToTile(record, prefix, shareOf(column, row));
    if (tileOf(column + 1) != tileOf(column) || tileOf(row + 1) != tileOf(row)) {
      sendToTile(record, prefix, shareOf(column + 1, row));
      sendToTile(record, prefix, shareOf(column, row + 1));
      sendToTile(record, prefix, shareOf(column + 1, row + 1));
    }
  }
}

function sendToTile(record: RecordRow, prefix: u32, share: Share): void {
  if (share.slices == 1 || slicedByRecord) {
    for (let slice: u32 = 0; slice < share.slices; slice++) sendOnce(record, share.first + slice);
    return;
  }
  for (let position: u32 = 0, sent: u32 = 0; position < prefix && sent < share.slices; position++) {
    const term = record.term(position);
    if (term != UNRANKED) sent += u32(sendOnce(record, share.first + sliceOf(term, share.slices)));
  }
}

@inline function sendOnce(record: RecordRow, partition: u32): bool {
  if (load<u32>(lastSent + partition * 4) == record.rid) return false;
  store<u32>(lastSent + partition * 4, record.rid);
  send(changetype<usize>(record), partition);
  return true;
}
