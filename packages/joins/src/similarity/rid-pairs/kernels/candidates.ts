// Postings that have met wait here, two by two, for the filters. Each filter is then one loop over many of them, which
// keeps or drops without a branch: the processor could not guess it, and can wait for several records at once.
import { Buffer } from '../../../kernels/buffer';
import { Member } from './members';

@unmanaged
export class Candidate {
  a: Member;
  b: Member;
}

export const CANDIDATE_BYTES: usize = offsetof<Candidate>();
export let candidates: Buffer = changetype<Buffer>(0);

export function openCandidates(): void {
  candidates = new Buffer(4096 * CANDIDATE_BYTES);
}

/** Writes a candidate, and gives the address for the next, which overwrites this one unless it is kept. */
@inline export function keepIf(kept: bool, to: usize, a: Member, b: Member): usize {
  changetype<Candidate>(to).a = a;
  changetype<Candidate>(to).b = b;
  return to + usize(kept) * CANDIDATE_BYTES;
}
