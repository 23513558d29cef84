// Members whose signatures allow a pair wait here, two by two, for the other filters.
import { best } from './group';
import { Member } from './members';

@unmanaged
export class Candidate {
  /** The probe. */
  a: Member;
  b: Member;
  /** The overlap that they need. The filters fill this in, and the distance. */
  needed: f64;
  distance: f64;
}

export const CANDIDATE_BYTES: usize = offsetof<Candidate>();
const BATCH: usize = 256;
/** With `best`, the sooner a partner is verified, the sooner the threshold rises. */
const BATCH_WITH_BEST: usize = 8;
/** Whoever adds candidates may add this many before it asks whether the batch is full. */
const SPARE: usize = 128;

export const candidates = memory.data(<i32>((BATCH + SPARE) * CANDIDATE_BYTES), 8);
export let candidatesEnd: usize = 0;
let fullAt: usize = 0;

export function openCandidates(): void {
  candidatesEnd = candidates;
  fullAt = candidates + (best > 0 ? BATCH_WITH_BEST : BATCH) * CANDIDATE_BYTES;
}

@inline export function addCandidate(a: Member, b: Member): void {
  changetype<Candidate>(candidatesEnd).a = a;
  changetype<Candidate>(candidatesEnd).b = b;
  candidatesEnd += CANDIDATE_BYTES;
}

@inline export function batchIsFull(): bool {
  return candidatesEnd >= fullAt;
}

@inline export function endCandidatesAt(end: usize): void {
  candidatesEnd = end;
}
