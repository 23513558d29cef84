// One member, the probe, against a run of others. Nearly all comparisons end here, at the signature.
import { couldBeKept } from './best';
import { batchIsFull, candidatesEnd, CANDIDATE_BYTES } from './candidates';
import { best } from './group';
import { Member, memberBytes } from './members';
import { countOutcome, Outcome } from './outcomes';
import { aimSignature, scanSignatures } from './scan-signatures';
import { sizeOfSet } from './sets';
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
  let skipped: usize = 0;
  for (let goesOn = true; goesOn; ) {
    const before = candidatesEnd;
    at = usesTable ? scanTable(probe, at, end) : scanSignatures(probe, at, end);
    passed += candidatesEnd - before;
    goesOn = batchIsFull();
    if (!goesOn && best == 0) break;
    const threshold = probe.threshold;
    verifyCandidates();
    if (probe.threshold != threshold && !aim(probe, true)) break;
    if (goesOn && best > 0) {
      const next = skipBeatenEquals(probe, at, end);
      skipped += next - at;
      at = next;
    }
  }
  ruledOut += <u32>(at - from - skipped - (passed / CANDIDATE_BYTES) * memberBytes);
  addWork(<u32>(at - from - skipped));
}

/**
 * Members of one cell and size are in the order of their RIDs. If one would lose even as a perfect match at no distance,
 * so would the rest of them. Without this, n equal records would take n² comparisons to find their best few.
 */
function skipBeatenEquals(probe: Member, at: usize, end: usize): usize {
  const first = changetype<Member>(at);
  if (at == end || couldBeKept(probe.index, 1, 0, first.record.rid)) return at;
  for (let count = <u32>(end - at) / memberBytes; count > 0; ) {
    const half = count >> 1;
    const middle = changetype<Member>(at + half * memberBytes);
    const isEqual = u32(middle.cell == first.cell && <f32>sizeOfSet(middle.record) == <f32>sizeOfSet(first.record));
    at += isEqual * (half + 1) * memberBytes;
    count = (count - isEqual) >> 1;
  }
  return at;
}
