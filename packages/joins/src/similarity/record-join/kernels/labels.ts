// The record join: pairs go to the partition that has the label of b, take it along, and go on to that of a.
import { Buffer, copyShort } from '../../../kernels/buffer';
import { outbox, outboxIsFull, send } from '../../../kernels/outbox';
import { LabelRow, PAIR_BYTES, PairRow, sizeOfRow } from '../../../kernels/rows';

let labels: Buffer = changetype<Buffer>(0);
/** The offset in `labels` for each RID from `firstRid`. */
let offsets: usize = 0;
let firstRid: u32 = 0;

/** Prepares to look up the labels of `count` RIDs from `first`. */
export function openLabels(first: u32, count: u32): Buffer {
  firstRid = first;
  offsets = heap.alloc(count * 4);
  return (labels = new Buffer(0));
}

/** Notes where the labels are that were added from an offset on, the first of which is that of `rid`. */
export function indexLabels(from: usize, rid: u32): void {
  for (let at = from; at < labels.size; at += sizeOfRow(labels.start + at), rid++) {
    store<u32>(offsets + (rid - firstRid) * 4, at);
  }
}

@inline export function labelOf(rid: u32): LabelRow {
  return changetype<LabelRow>(labels.start + load<u32>(offsets + (rid - firstRid) * 4));
}

@inline export function labelOfB(pair: PairRow): LabelRow {
  return pair.size > PAIR_BYTES ? pair.labelOfB : labelOf(pair.b);
}

/** How many of these sorted doubles are at most `key`. */
@inline function rangeOf(key: f64, bounds: Buffer): u32 {
  let low: u32 = 0;
  for (let left = <u32>(bounds.size >> 3); left > 0; left >>= 1) {
    const half = (left + 1) >> 1;
    low += select<u32>(half, 0, load<f64>(bounds.start + ((low + half - 1) << 3)) <= key);
  }
  return low;
}

/** Sends the outbox's pairs, from an offset, to the range of their b, or to their range of the result. */
export function sendPairs(from: usize, bounds: Buffer, byA: bool): void {
  for (let at = outbox.start + from; at < outbox.end; at += PAIR_BYTES) {
    const pair = changetype<PairRow>(at);
    send(at, rangeOf(byA ? placeInResult(pair) : <f64>pair.b, bounds));
  }
}

/** Sends pairs, each with the label of b, to their range of the result. Gives the offset at which the outbox was full. */
export function labelAndSendPairs(pairs: Buffer, from: usize, bounds: Buffer): usize {
  for (; from < pairs.size && !outboxIsFull(); from += PAIR_BYTES) {
    const pair = changetype<PairRow>(pairs.start + from);
    const label = labelOf(pair.b);
    const row = outbox.append(PAIR_BYTES + label.size);
    copyShort(copyShort(row, changetype<usize>(pair), PAIR_BYTES), changetype<usize>(label), label.size);
    changetype<PairRow>(row).size = PAIR_BYTES + label.size;
    send(row, rangeOf(placeInResult(pair), bounds));
  }
  return from;
}

/** One number that sorts as (a, b) does: a, plus b × 2^-33, which is less than a half. */
@inline function placeInResult(pair: PairRow): f64 {
  return <f64>pair.a + <f64>pair.b * (1.0 / 8589934592.0);
}
