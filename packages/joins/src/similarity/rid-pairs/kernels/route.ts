// Sends each record to every partition in which it could be half of a pair.
//
// A pair belongs to the tile of the cell (greater column, greater row). So a record goes to the tiles of its own cell
// and of the next ones up and to the right, which are nearly always the same tile. A crowded tile is cut into slices,
// and a pair belongs to the slice of the first term that it shares.
import { probingPrefix } from './bounds';
import { Buffer } from '../../../kernels/buffer';
import { bucketOf, columnOf, rowOf, tileOf } from './grid';
import { outbox, send } from '../../../kernels/outbox';
import { NO_NUMBER, RecordRow, sizeOfRow, UNRANKED } from '../../../kernels/rows';
import { rankAndSort } from './sort-terms';

/** The partitions of one bucket of tiles: `slices` of them, from `first`. */
@unmanaged
export class Share {
  first: u32;
  slices: u32;
}

export let threshold = 0.0;
let shares: usize = 0;
/** For each partition, the RID last sent there, so that none is sent twice. */
let lastSent: usize = 0;

export function setPlan(s: f64, shareOfBucket: Buffer, partitions: u32): void {
  threshold = s;
  shares = shareOfBucket.start;
  lastSent = heap.alloc(partitions * 4);
  memory.fill(lastSent, 0xff, partitions * 4);
}

@inline export function shareOf(column: u32, row: u32): Share {
  return changetype<Share>(shares + bucketOf(column, row) * offsetof<Share>());
}

/** A hash and a product, which are quicker than a remainder. */
@inline export function sliceOf(term: u32, slices: u32): u32 {
  return <u32>((<u64>(<u32>(term * 0x9e3779b1)) * slices) >> 32);
}

/** Gives the outbox's records, from an offset, their ranks and RIDs, and routes them. Without `rids`, RIDs count up. */
export function routeRecords(from: usize, ranks: Buffer, rids: Buffer | null, firstRid: u32): void {
  for (let at = outbox.start + from; at < outbox.end; at += sizeOfRow(at)) {
    const record = changetype<RecordRow>(at);
    record.rid = rids ? load<u32>(rids.start + record.rid * 4) : firstRid + record.rid;
    if (record.rid == NO_NUMBER) continue;
    rankAndSort(record.terms, record.length, ranks.start);

    const prefix = probingPrefix(record.length, threshold);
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
  if (share.slices == 1 || threshold == 0) {
    // With s = 0 a pair need share no term, so each slice gets every record, and the pairs are dealt out by RID.
    for (let slice: u32 = 0; slice < share.slices; slice++) sendOnce(record, share.first + slice);
    return;
  }
  for (let position: u32 = 0; position < prefix; position++) {
    const term = record.term(position);
    if (term != UNRANKED) sendOnce(record, share.first + sliceOf(term, share.slices));
  }
}

@inline function sendOnce(record: RecordRow, partition: u32): void {
  if (load<u32>(lastSent + partition * 4) == record.rid) return;
  store<u32>(lastSent + partition * 4, record.rid);
  send(changetype<usize>(record), partition);
}
