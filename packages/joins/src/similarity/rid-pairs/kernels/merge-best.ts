// A record may find partners in several groups. Those of the RID a meet in the partition a % partitions.
import { Buffer } from '../../../kernels/buffer';
import { outbox, send } from '../../../kernels/outbox';
import { PAIR_BYTES, PairRow } from '../../../kernels/rows';
import { keep } from './best';

/** Addresses the outbox's pairs, from an offset on. */
export function sendPartners(from: usize, partitions: u32): void {
  for (let at = outbox.start + from; at < outbox.end; at += PAIR_BYTES) send(at, changetype<PairRow>(at).a % partitions);
}

export function keepPartners(pairs: Buffer, partitions: u32): void {
  for (let at = pairs.start; at < pairs.end; at += PAIR_BYTES) {
    const pair = changetype<PairRow>(at);
    keep(pair.a / partitions, pair.a, pair.b, pair.distance, pair.similarity);
  }
}
