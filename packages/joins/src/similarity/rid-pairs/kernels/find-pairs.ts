// Joins the records of one group: index their prefixes, then sweep each term's list in turn, rarest first.
import { Buffer, keepLoads, TOUCHED_TOGETHER } from '../../../kernels/buffer';
import { overlapNeeded } from '../../measures/kernels/measures';
import { openHeaps } from './best';
import { cheapestMerge, costOfCommonList, mergeLists } from './common-list';
import { addWork, resetWork, work } from './compare';
import { best, countsPairs } from './group';
import { gatherList, memberOf, openLists, sweepList } from './lists';
import { describeAll, memberCount } from './members';
import { countOutcome, forgetOutcomes, Outcome } from './outcomes';
import { postingCount, postPrefixes, termAt } from './postings';
import { threshold } from './sets';
import { WORK_PER_CALL } from './sweep';
import { reportPairsTo, signaturesAllow } from './verify';

const FEW_POSTINGS: u32 = 6;

let nextPosting: u32 = 0;
let touchedTo: u32 = 0;
/** The term of the latest list. */
let term: u32 = 0;
/** The posting at which the common list should take over, and whether it has. */
let mergeFrom: u32 = 0;
let merged = false;
let workSoFar = 0.0;

/** Prepares to join `records` with each other or, if `secondSet` is not 0, those before that offset with the rest. */
export function indexRecords(records: Buffer, secondSet: usize, found: Buffer): void {
  reportPairsTo(found);
  forgetOutcomes();
  describeAll(records);
  postPrefixes(secondSet ? records.start + secondSet : records.end);
  mergeFrom = countsPairs ? postingCount() : cheapestMerge();
  openLists(secondSet != 0);
  if (best > 0) openHeaps(memberCount, best);
  nextPosting = touchedTo = term = 0;
  merged = false;
  workSoFar = 0;
}

/** Finds some more pairs. False once it has found them all. */
export function findMorePairs(): bool {
  resetWork();
  while (sweepList() && work < WORK_PER_CALL) {
    if (merged) return false;
    if (nextPosting == postingCount() || (nextPosting >= mergeFrom && hasTriedLists())) takeCommonList();
    else takeNextList();
  }
  workSoFar += work;
  return true;
}

/** With `best`, thresholds rise and the lists often cost far less than was feared, so they get their chance first. */
@inline function hasTriedLists(): bool {
  return best == 0 || workSoFar >= costOfCommonList;
}

function takeCommonList(): void {
  merged = true;
  if (nextPosting == postingCount() && threshold > 0) return;
  mergeLists(nextPosting);
  gatherList(0, postingCount(), term + 1);
}

function takeNextList(): void {
  if (nextPosting >= touchedTo) touchMembers();
  const first = nextPosting;
  let end = first + 1;
  term = termAt(first);
  for (const count = postingCount(); end < count && termAt(end) == term; ) end++;
  nextPosting = end;
  addWork(end - first);
  if (end - first > FEW_POSTINGS || countsPairs || best > 0 || anyAlike(first, end)) gatherList(first, end, term);
}

function touchMembers(): void {
  let touched: u32 = 0;
  touchedTo = min(postingCount(), nextPosting + 2 * TOUCHED_TOGETHER);
  for (let i = nextPosting; i < touchedTo; i++) touched += memberOf(i).column + load<u32>(memberOf(i).signature, 12);
  keepLoads(touched);
}

/** Most lists are tiny and hold no pair, which their signatures show at less cost than gathering them. */
@inline function anyAlike(first: u32, end: u32): bool {
  let alike: u32 = 0;
  for (let i = first + 1; i < end; i++) {
    const a = memberOf(i);
    for (let j = first; j < i; j++) {
      const b = memberOf(j);
      alike |= u32(signaturesAllow(a, b, overlapNeeded(a.threshold, a.size, b.size)));
    }
  }
  if (alike == 0) countOutcome(Outcome.Signature, ((end - first) * (end - first - 1)) >> 1);
  return alike != 0;
}
