// One member, the probe, against a run of others. Nearly all comparisons end here, at the signature.
import { batchIsFull, candidatesEnd, CANDIDATE_BYTES } from './candidates';
import { best } from './group';
import { Member, memberBytes } from './members';
import { countOutcome, Outcome } from './outcomes';
import { aimSignature, scanSignatures } from './scan-signatures';
import { aimAtTable, scanTable, tableSuits } from './term-table';
import { verifyCandidates } from './verify';
import { addWork } from './work';

let usesTable = false;
/** The bytes of the members that were compared, and did not become candidates. */
let ruledOut: u64 = 0;

export function countRuledOut(): void {
  countOutcome(Outcome.Signature, ruledOut / memberBytes);
  ruledOut = 0;
}

/** Readies `compare` for a probe, which may meet members that are smaller than itself or not. False if it need meet none. */
@inline export function aim(probe: Member, meetsSmaller: bool): bool {
  usesTable = tableSuits(probe);
  if (usesTable) aimAtTable(probe);
  return aimSignature(probe, meetsSmaller);
}

/** Compares the probe that was last aimed with the members from `from` to `end`, or until they are out of its reach. */
@inline export function compare(probe: Member, from: usize, end: usize): void {
  let at = from;
  let passed: usize = 0;
  for (let goesOn = true; goesOn; ) {
    const before = candidatesEnd;
    at = usesTable ? scanTable(probe, at, end) : scanSignatures(probe, at, end);
    passed += candidatesEnd - before;
    goesOn = batchIsFull();
    if (!goesOn && best == 0) break;
    const threshold = probe.threshold;
    verifyCandidates();
    if (probe.threshold != threshold && !aim(probe, true)) break;
  }
  ruledOut += <u32>(at - from - (passed / CANDIDATE_BYTES) * memberBytes);
  addWork(<u32>(at - from));
}
